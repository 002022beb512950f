# Only generated code calls this namespace, so the reference leaves it out.
apiRules:
  - exclude:
      uidRegex: ^Variates\.CompilerServices
