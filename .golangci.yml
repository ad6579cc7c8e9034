version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - revive
    - thelper
    - unparam
  settings:
    staticcheck:
      # QF1001 would turn !(a > b) into a <= b, which lets NaN through.
      checks: [all, -QF1001]
    thelper:
      test: {begin: false}
      benchmark: {begin: false}
      tb: {begin: false}
      fuzz: {begin: false}
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
