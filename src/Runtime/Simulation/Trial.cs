namespace Variates;

/// <summary>One run of a simulation. It takes all its randomness from the source, and returns a finite number.</summary>
public delegate double Trial(ref Philox4x32 rng);
