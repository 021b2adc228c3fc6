// @ts-nocheck: tests are untyped
/** Seeded, model-made records in the shapes that programs log, with secrets planted in them. */

const WORDS = ("admin editor viewer orders billing invoice report active pending shipped north " +
  "staging production worker gateway search export monthly customer support").split(" ");
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const ENV = ["DB_PASSWORD", "API_KEY", "JWT_SECRET", "GITHUB_TOKEN", "SMTP_PASS", "MYSQL_PWD"];
const HEADERS = ["Authorization", "X-Api-Key", "x-auth-token", "Cookie", "X-CSRF-Token"];
const FLAGS = ["--password", "--token", "--api-key", "--client-secret", "-passphrase"];
const PAIRS = [["name", "value"], ["key", "value"], ["Name", "Value"], ["field", "newValue"], [
  "ParameterKey",
  "ParameterValue",
], ["k", "v"]];

/** Records, each with the secrets that must not show and the other values that must. */
export function* realisticRecords(seed: number, count: number) {
  const below = (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor(seed / 2 ** 32 * bound);
  };
  const pick = (list) => list[below(list.length)];
  const random = (length) => Array.from({ length }, () => pick(LETTERS)).join("");
  let secrets, others;
  const plant = (text) => (secrets.push(text), text);
  const keep = (text) => (others.push(text), text);
  const secret = () =>
    plant(
      pick([
        () => random(8) + below(10) + random(below(30)),
        () => pick(["Otter", "maple", "Quartz"]) + (100 + below(900)) + pick(["!", "#x", "%", ""]),
        () => `${random(6)}-${below(10)}${random(5)}_${random(4)}`,
      ])(),
    );
  const weak = () => below(3) ? secret() : plant(pick(["sunflower", "dragonfly", "letmein"]));
  const word = () => keep(pick(WORDS));
  const host = () => keep(`${pick(WORDS)}-${below(9)}.example.com`);
  const email = () => keep(`user${below(999)}@example.com`);
  const id = () => keep(`${pick(["ord", "usr"])}_${random(12)}`);
  const date = () => keep(new Date(1.7e12 + below(1e10)).toISOString());
  const path = () => keep(`/${pick(WORDS)}/${pick(WORDS)}/${below(500)}`);
  const hash = () =>
    pick([
      () => `$2b$12$${plant(random(53))}`,
      () => `$argon2id$v=19$m=65536,t=3,p=4$${random(22)}$${plant(random(43))}`,
      () => `$scrypt$ln=16,r=8,p=1$${random(22)}$${plant(random(43))}`,
      () => `$6$${random(16)}$${plant(random(86))}`,
      () => `$y$j9T$${random(22)}$${plant(random(43))}`,
      () => `pbkdf2_sha256$600000$${random(22)}$${plant(random(43))}=`,
      () => `{SSHA}${plant(random(32))}`,
    ])();
  const tuples = () => [["Host", host()], [pick(HEADERS), secret()], ["X-Request-Id", id()]];
  const argv = () =>
    pick([
      () => ["deploy", "--env", word(), pick(FLAGS), weak(), "--host", host(), word()],
      () => ["mysql", "-h", host(), "-u", word(), `-p${secret()}`, word()],
      () => ["docker", "login", "-u", word(), "-p", weak(), host()],
      () => ["curl", "-u", `${word()}:${secret()}`, `https://${host()}${path()}`],
      () => ["redis-cli", "-h", host(), "-a", secret(), "get", id()],
      () => ["docker", "run", "-p", keep("8080:80"), "-e", `${pick(ENV)}=${secret()}`, word()],
      () => ["aws", "configure", "set", "aws_secret_access_key", secret()],
      () => ["docker", "run", "--name", "mongo", "-p", keep("27017:27017"), word()],
      () => ["psql", "--no-password", word(), "--password-file", path()],
      () => ["kubectl", "get", "secret", keep(`db-${below(9)}`), "-n", word()],
    ])();
  const pairs = () => {
    const [name, value] = pick(PAIRS);
    return [{ [name]: "REGION", [value]: word() }, { [value]: weak(), [name]: pick(ENV) }];
  };
  const env = () => [{ name: "MODE", value: word() }, { name: pick(ENV), value: weak() }];
  const shapes = [
    () => ({
      method: keep("POST"),
      url: `${path()}?page=${word()}&access_token=${secret()}`,
      headers: Object.fromEntries(tuples()),
      body: { email: email(), password: weak() },
    }),
    () => ({
      db: { url: `postgres://app:${plant(random(14))}@${host()}/${word()}` },
      oauth: { clientId: id(), clientSecret: secret(), tokenUrl: `https://${host()}/token` },
      fetch: { credentials: "include", note: keep("include the totals") },
    }),
    () => ({ args: argv(), cwd: path() }),
    () => ({ message: `Command failed: ${argv().join(" ")}` }),
    () => ({ spawned: JSON.stringify(["--env", word(), "--token", secret()]) }),
    () => ({ Env: [`HOME=${path()}`, `${pick(ENV)}=${secret()} ${secret()}`], Image: word() }),
    () => ({ headers: tuples(), rawHeaders: tuples().flat() }),
    () => ({ parameters: pairs(), name: pick(ENV), value: weak() }),
    () => ({
      containers: [{ image: word(), env: env(), args: argv() }],
      volumes: [{ secretName: word() }],
      valueFrom: { secretKeyRef: { name: word(), key: word() } },
      applied: JSON.stringify(env()),
      yaml: `- name: ${pick(ENV)}\n  value: ${weak()}\n- name: MODE\n  value: ${word()}\n`,
    }),
    () => ({
      columns: ["id", "name", "password", keep("email"), "token", keep("created_at")],
      row: { id: id(), email: email(), digest: hash(), passwordChangedAt: date() },
      values: [id(), hash(), date()],
      sql: `UPDATE users SET h = '${hash()}' WHERE id = '${id()}'`,
    }),
    () => {
      const [role, user, scope, mail, key] = [word(), id(), word(), email(), secret()];
      const holder = { role, userId: user, scopes: [scope], profile: { contact: mail }, jti: key };
      return {
        session: { [pick(["auth", "token", "credentials"])]: holder },
        message: `${role} ${user} (${mail}) lacks ${scope} with ${key}`,
      };
    },
    () => {
      const [theme, sid] = [word(), plant(random(24))];
      return {
        cookie: `theme=${theme}; sid=${sid}`,
        jar: [{ name: "visit", value: secret(), domain: host(), httpOnly: true }],
        message: `no session ${sid} for ${theme}`,
      };
    },
  ];
  for (let made = 0; made < count; made++) {
    [secrets, others] = [[], []];
    yield { record: shapes[made % shapes.length](), secrets, others };
  }
}
