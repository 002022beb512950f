using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Laws;

/// <summary>A piece with the values of its bounds, and its measure.</summary>
internal readonly record struct MeasuredPiece(Piece Piece, Wide From, Wide To, Measure Measure);
