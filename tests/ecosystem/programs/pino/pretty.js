import pretty from "pino-pretty";

export default (options) =>
  pretty({ ...options, messageFormat: (record, key) => `[${options.region}] ${record[key]}` });
