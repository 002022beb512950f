apiRules:
  # Only generated code calls this namespace.
  - exclude:
      uidRegex: ^Variates\.CompilerServices
  # Members that every type inherits would stand above each type's own.
  - exclude:
      uidRegex: ^System\.(Object|ValueType|Attribute|Exception)\.
