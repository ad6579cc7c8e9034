version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
  settings:
    thelper:
      test: {begin: false}
      benchmark: {begin: false}
      tb: {begin: false}
      fuzz: {begin: false}
formatters:
  enable:
    - gofmt
