version: 1
x-file: &file
  formatter: braces
  encoding: utf8
  level: DEBUG
formatters:
  plain:
    class: logging.Formatter
    format: "%(levelname)-8s %(name)s: %(message)s"
    datefmt:
  braces:
    format: "{name} é {message}"
    style: "{"
filters:
  database:
    name: app.db
handlers:
  out:
    class: logging.StreamHandler
    level: INFO
    formatter: plain
    stream: ext://sys.stdout
  bare:
    class: logging.StreamHandler
    stream: ext://sys.stderr
  rotated:
    level: INFO
    <<: *file
    class: logging.handlers.RotatingFileHandler
    filename: app.log
    maxBytes: 40
    backupCount: 2
  watched:
    <<: [*file]
    class: logging.handlers.WatchedFileHandler
    filename: db.log
    mode: w
    delay: true
    filters: [database]
  nothing:
    class: logging.NullHandler
loggers:
  app:
    level: DEBUG
    handlers: [rotated, watched]
  audit:
    handlers: [bare, nothing]
    propagate: no
root:
  level: WARNING
  handlers: [out]
