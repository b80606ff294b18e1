version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - unconvert
    - unparam
  settings:
    misspell:
      locale: UK
      ignore-rules: [color, center, gray, license, licenses, canceled, normalize, maximize, minimize, artifact]
  exclusions:
    presets:
      - std-error-handling
