import { Debug } from "@x/debug";
import { buildSchema, graphql, parse, subscribe } from "graphql";

const schema = buildSchema(`
  type Author { name: String!, initials(separator: String = "."): String }
  type Query { author(id: Int!): Author }
  type Subscription { countdown(from: Int!): Int }
`);

class Author {
  constructor(name) {
    this.name = name;
  }
  initials({ separator }) {
    return this.name.split(" ").map(([letter]) => letter).join(separator);
  }
}

const rows = [{ name: "Mary Shelley" }];
const rootValue = {
  async author({ id }) {
    const row = await rows[id];
    return new Author(row.name);
  },
  async *countdown({ from }) {
    for (let countdown = from; countdown > 0; countdown--) yield { countdown };
  },
};

const source = "{ known: author(id: 0) { name initials } unknown: author(id: 7) { name } }";
const result = await graphql({ schema, rootValue, source });
for (const error of result.errors) Debug.debugException(error.originalError);
console.log(JSON.stringify(result));

const document = parse("subscription { countdown(from: 2) }");
for await (const { data } of await subscribe({ schema, rootValue, document })) {
  console.log(data.countdown);
}
