using System.Runtime.CompilerServices;
using AmlDl.Core.Text;

namespace AmlDl.Language.Values;

/// <summary>
/// What a program may still use: steps, depth and memory. Work is paid for before it is done, at about one step for a
/// few nanoseconds, so that the step limit bounds time.
/// </summary>
internal sealed class Budget(Limits limits, CancellationToken cancellation)
{
    private const long StepsBetweenChecks = 1 << 20;
    private const long BytesWorthChecking = 1 << 22;

    private long spent;
    private long granted;
    private long fuel;
    private int depth;
    private long availableBytes;

    public Limits Limits => limits;

    public CancellationToken Cancellation => cancellation;

    public void Spend(long steps)
    {
        fuel -= steps;
        if (fuel < 0)
        {
            Refuel();
        }
    }

    /// <summary>Refuses work that cannot be paid for, before it starts.</summary>
    public void Foresee(double steps)
    {
        if (steps + spent + granted - fuel > limits.MaxSteps)
        {
            throw LimitException.Passed("evaluation steps", limits.MaxSteps, "--max-steps");
        }
    }

    /// <summary>Pays for a new list, tuple or vector.</summary>
    public void Items(double count)
    {
        CheckLength(count);
        Reserve(count * IntPtr.Size);
        Spend((long)count + 8);
    }

    public void CheckLength(double count)
    {
        if (count > limits.MaxConstants)
        {
            throw LimitException.Passed("items in a list or vector", limits.MaxConstants, "--max-constants");
        }
    }

    /// <summary>Pays for a new string.</summary>
    public void Characters(double count)
    {
        CheckCharacters(count);
        Reserve(count * sizeof(char));
        Scan((long)count);
    }

    public void CheckCharacters(double count)
    {
        if (count > limits.MaxSourceBytes)
        {
            throw LimitException.Passed("characters in a string", limits.MaxSourceBytes, "--max-source-bytes");
        }
    }

    /// <summary>Pays for a fast pass over characters or constants.</summary>
    public void Scan(long count) => Spend(4 + (count / 8));

    /// <summary>Refuses an allocation that the heap has no room for.</summary>
    public void Reserve(double bytes)
    {
        if (bytes >= BytesWorthChecking)
        {
            CheckMemory(bytes);
        }
    }

    public void Enter(string things)
    {
        CheckDepth(++depth, things);
        Spend(8);
    }

    public void Leave() => depth--;

    public void CheckDepth(int level, string things)
    {
        if (level > limits.MaxDepth)
        {
            throw LimitException.Passed($"levels of {things}", limits.MaxDepth, "--max-depth");
        }

        CheckStack();
    }

    public static void CheckStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitException("the nesting is deeper than the stack can hold");
        }
    }

    public static LimitException OutOfMemory()
    {
        var megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
        return new LimitException($"the program needs more than the limit of {Phrase.Number(megabytes)} MB of memory");
    }

    private void Refuel()
    {
        var isFirst = granted == 0;
        spent += granted - fuel;
        granted = fuel = 0;
        Foresee(0);
        cancellation.ThrowIfCancellationRequested();
        if (!isFirst)
        {
            CheckMemory(0);
        }

        granted = fuel = Math.Min(StepsBetweenChecks, limits.MaxSteps - spent);
    }

    // The gap between the two shares keeps a program near the ceiling from collecting at every check.
    private void CheckMemory(double more)
    {
        availableBytes = availableBytes > 0 ? availableBytes : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (GC.GetTotalMemory(forceFullCollection: false) + more > 0.8 * availableBytes)
        {
            GC.Collect();
            if (GC.GetTotalMemory(forceFullCollection: false) + more > 0.7 * availableBytes)
            {
                throw OutOfMemory();
            }
        }
    }
}
