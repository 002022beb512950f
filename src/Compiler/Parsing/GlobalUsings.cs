global using Variates.Compiler.Parsing;
