using AmlDl.Learning.Features;

namespace AmlDl.Learning;

/// <summary>
/// Something that is true or false of a row: a condition, or "all" and "not" over others. Parts may be shared, and are
/// told apart by identity. <see cref="RowTests"/> makes the conditions.
/// </summary>
internal abstract class Proposition
{
    /// <summary>Rules that nest deeper are left to their judge, so that no walk can overflow the stack.</summary>
    public const int Deepest = 300;

    /// <summary>The greatest <see cref="Size"/> that is worth writing out.</summary>
    public const int Largest = 50_000;

    public static Proposition True { get; } = new Every([]);

    public static Proposition False { get; } = new Negation(True);

    public int Depth { get; private init; }

    /// <summary>The number of its leaves if it were written out, with each shared part at every use.</summary>
    public double Size { get; private init; } = 1;

    public Proposition Not => this switch
    {
        Negation negation => negation.Inner,
        Test test => new Test(test.Condition.Opposite),
        _ => this == True ? False : new Negation(this),
    };

    /// <summary>The parts that must all hold: its own, or itself.</summary>
    public IEnumerable<Proposition> Conjuncts =>
        this is Every all ? all.Parts.SelectMany(part => part.Conjuncts) : [this];

    /// <summary>The columns that it depends on.</summary>
    public IEnumerable<int> Columns => Leaves()
        .SelectMany(leaf => leaf is Test test ? test.Condition.Feature.Columns : ((Opaque)leaf).Reads)
        .Distinct();

    public static Proposition Of(bool truth) => truth ? True : False;

    public static Proposition Of(Condition condition) => new Test(condition);

    public static Proposition All(params IEnumerable<Proposition> parts)
    {
        Proposition[] open = [.. parts.Where(part => part != True).Distinct()];
        return open.Contains(False) ? False : open switch
        {
            [] => True,
            [var only] => only,
            _ => new Every(open) { Depth = 1 + open.Max(part => part.Depth), Size = open.Sum(part => part.Size) },
        };
    }

    public static Proposition Any(params IEnumerable<Proposition> parts) => All(parts.Select(part => part.Not)).Not;

    /// <summary>The conditions and the opaque parts, each once.</summary>
    public IEnumerable<Proposition> Leaves()
    {
        HashSet<Proposition> seen = [this];
        Stack<Proposition> waiting = new(seen);
        while (waiting.TryPop(out var next))
        {
            foreach (var part in next switch { Every all => all.Parts, Negation not => [not.Inner], _ => [] })
            {
                if (seen.Add(part))
                {
                    waiting.Push(part);
                }
            }

            if (next is Test or Opaque)
            {
                yield return next;
            }
        }
    }

    /// <summary>The same with each leaf replaced, and what that settles folded away.</summary>
    /// <param name="replace">Gets a <see cref="Test"/> or an <see cref="Opaque"/>.</param>
    /// <param name="done">The results so far, which other calls with the same replacement may share.</param>
    public Proposition Map(Func<Proposition, Proposition> replace, Dictionary<Proposition, Proposition> done) =>
        this == True || this == False ? this
        : done.TryGetValue(this, out var known) ? known
        : done[this] = this switch
        {
            Every all => All(Array.ConvertAll(all.Parts, part => part.Map(replace, done))),
            Negation not => not.Inner.Map(replace, done).Not,
            _ => replace(this),
        };

    /// <summary>Whether it is true of a row that has a value for each column.</summary>
    public bool Holds(double[] row) => this switch
    {
        Test test => test.Condition.HoldsIn(row),
        Opaque opaque => opaque.Decide(Array.ConvertAll(opaque.Reads, column => row[column])),
        Negation not => !not.Inner.Holds(row),
        Every all when Size <= Largest => Array.TrueForAll(all.Parts, part => part.Holds(row)),
        _ => Map(leaf => Of(leaf.Holds(row)), []) == True,
    };

    internal sealed class Test(Condition condition) : Proposition
    {
        public Condition Condition => condition;
    }

    internal sealed class Every(Proposition[] parts) : Proposition
    {
        public Proposition[] Parts => parts;
    }

    internal sealed class Negation : Proposition
    {
        public Negation(Proposition inner)
        {
            Inner = inner;
            Depth = inner.Depth + 1;
            Size = inner.Size;
        }

        public Proposition Inner { get; }
    }

    /// <summary>What can only be worked out for a given row, such as a match on a calculated value.</summary>
    /// <param name="cause">Why, as in "the rules calculate 'ratio'".</param>
    /// <param name="reads">The columns that it depends on.</param>
    /// <param name="decide">Takes their values.</param>
    internal sealed class Opaque(string cause, int[] reads, Func<double[], bool> decide) : Proposition
    {
        public string Cause => cause;

        public int[] Reads => reads;

        public Func<double[], bool> Decide => decide;
    }
}
