using System.Diagnostics;

namespace AmlDl.Cluster.Tests.Support;

internal static class Eventually
{
    /// <summary>Far longer than anything takes, even on a machine that is busy with other work.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    /// <summary>The first value of <paramref name="read"/> that satisfies <paramref name="holds"/>.</summary>
    public static T Sees<T>(Func<T> read, Func<T, bool> holds)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var value = read();
            if (holds(value))
            {
                return value;
            }

            Assert.True(clock.Elapsed < Limit, $"It never came to be; the last value was {value}");
            Thread.Sleep(50);
        }
    }
}
