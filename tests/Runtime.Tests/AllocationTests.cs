namespace Variates.Runtime.Tests;

/// <summary>Checks the measure that every test of "allocates nothing" rests on.</summary>
public class AllocationTests
{
    private byte[] kept = [];

    [Fact]
    public void An_allocation_in_every_run_is_counted() =>
        Assert.InRange(Allocation.OfRepeating(() => kept = new byte[100]), 100, 200);

    [Fact]
    public void Set_up_and_one_later_growth_of_a_cache_are_not_counted()
    {
        int runs = 0;
        Assert.Equal(0, Allocation.OfRepeating(() => kept = ++runs <= 2 ? new byte[12_336] : kept));
    }
}
