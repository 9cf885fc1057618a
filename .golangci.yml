version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - wastedassign
  exclusions:
    rules:
      # It cannot see that hidden.Of reaches an embedded hidden.Part.
      - linters: [unused]
        text: ^(type|field) hidden[A-Z]\w* is unused
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
