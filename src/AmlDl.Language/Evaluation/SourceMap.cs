using AmlDl.Core.Embeddings;
using AmlDl.Language.Commands;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>
/// The origins of duples, as a log with one entry for each run of them: a single duple, or the members of a family.
/// An entry holds only the loop variables that changed, and a family's iterator values follow from a duple's rank in
/// it. So a family costs a few bytes in all, and a turn of a loop about ten, which go to the outlet if there is
/// one.
/// </summary>
internal sealed class SourceMap(SourceFiles files, ConstantTable constants, DupleOutlet? outlet) : ISourceMap
{
    // An entry this often holds all its variables, so a question reads no more than this many.
    private const int PageLength = 32;

    private readonly ByteLog log = new(outlet);
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> nameNumbers = [];
    private readonly Landmarks pages = new(outlet);
    private readonly Landmarks declarations = new(outlet: null);
    private readonly Whereabouts logged = new();
    private int entries;
    private int lastDuple;

    private enum Kind
    {
        Integer,
        Constant,
        Text,
    }

    /// <summary>Notes that constants from <paramref name="first"/> on are declared at a place.</summary>
    public void Declare(int first, long position)
    {
        if (declarations.Count == 0 || declarations.ValueAt(declarations.Count - 1) != position)
        {
            declarations.Add(first, position);
        }
    }

    /// <summary>Notes that a run of duples starts at <paramref name="duple"/>.</summary>
    public void Record(int duple, Whereabouts now)
    {
        if (entries++ % PageLength == 0)
        {
            pages.Add(duple, log.Length);
            logged.Unbind(0);
            lastDuple = duple;
        }

        log.Write(duple - lastDuple);
        lastDuple = duple;
        log.Write(now.Position);
        WriteLoops(now);
        WriteIterators(now.Walk);
    }

    public SourceLocation? DeclarationOf(int constant) =>
        declarations.Find(constant) is >= 0 and var index ? files.Locate(declarations.ValueAt(index)) : null;

    public SourceLocation? LocationOf(int duple) =>
        Seek(duple, loops: null) is { } entry ? files.Locate(entry.Position) : null;

    public DupleOrigin? OriginOf(int duple)
    {
        List<long> loops = [];
        if (Seek(duple, loops) is not var (position, iteratorsAt, rank))
        {
            return null;
        }

        var values = string.Join(", ", [.. loops.Select(ReadLoop), .. ReadIterators(iteratorsAt, rank)]);
        return new DupleOrigin(files.Locate(position), values);
    }

    /// <summary>Finds a duple's entry, and notes in <paramref name="loops"/> where its loop variables are.</summary>
    private (long Position, long IteratorsAt, long Rank)? Seek(int duple, List<long>? loops)
    {
        const int NumbersPerIterator = 3;
        var page = pages.Find(duple);
        if (page < 0)
        {
            return null;
        }

        var at = pages.ValueAt(page);
        var end = page + 1 < pages.Count ? pages.ValueAt(page + 1) : log.Length;
        long first = pages.KeyAt(page);
        (long, long, long)? found = null;
        while (at < end && (first += log.Read(ref at)) <= duple)
        {
            var position = log.Read(ref at);
            PassLoops(ref at, loops);
            found = (position, at, duple - first);
            Skip(NumbersPerIterator * log.Read(ref at), ref at);
        }

        return found;
    }

    private void Skip(long numbers, ref long at)
    {
        for (; numbers > 0; numbers--)
        {
            log.Read(ref at);
        }
    }

    private void WriteLoops(Whereabouts now)
    {
        var kept = 0;
        while (kept < now.LoopNames.Count && kept < logged.LoopNames.Count
            && logged.LoopValues[kept] == now.LoopValues[kept] && logged.LoopNames[kept] == now.LoopNames[kept])
        {
            kept++;
        }

        logged.Unbind(kept);
        log.Write(kept);
        log.Write(now.LoopNames.Count - kept);
        for (var i = kept; i < now.LoopNames.Count; i++)
        {
            var value = now.LoopValues[i];
            logged.Bind(now.LoopNames[i], value);
            var kind = value is long ? Kind.Integer : value is Constant ? Kind.Constant : Kind.Text;
            log.Write((NumberOf(now.LoopNames[i]) * 4L) + (int)kind);
            if (kind == Kind.Text)
            {
                log.Write(Printer.Brief(value));
            }
            else
            {
                log.Write(value is Constant constant ? constant.Id : (long)value);
            }
        }
    }

    private void PassLoops(ref long at, List<long>? loops)
    {
        var kept = (int)log.Read(ref at);
        loops?.RemoveRange(kept, loops.Count - kept);
        for (var count = log.Read(ref at); count > 0; count--)
        {
            loops?.Add(at);
            var isText = (Kind)(log.Read(ref at) % 4) == Kind.Text;
            var valueOrLength = log.Read(ref at);
            Skip(isText ? valueOrLength : 0, ref at);
        }
    }

    private string ReadLoop(long at)
    {
        var head = log.Read(ref at);
        var value = (Kind)(head % 4) switch
        {
            Kind.Integer => Printer.Digits(log.Read(ref at)),
            Kind.Constant => constants[(int)log.Read(ref at)],
            _ => log.ReadText(ref at),
        };
        return $"{names[(int)(head / 4)]} = {value}";
    }

    // Fastest index first, each with its first value and the number of values that it takes in this run.
    private void WriteIterators(FamilyWalk? walk)
    {
        log.Write(walk?.Levels ?? 0);
        for (var level = (walk?.Levels ?? 0) - 1; level >= 0; level--)
        {
            log.Write(NumberOf(walk!.LabelOf(level)));
            log.Write(walk.PositionOf(level));
            log.Write(level < walk.FirstEvenLevel ? 1 : walk.LengthOf(level));
        }
    }

    private string[] ReadIterators(long at, long rank)
    {
        var iterators = new string[log.Read(ref at)];
        for (var level = iterators.Length - 1; level >= 0; level--)
        {
            var label = names[(int)log.Read(ref at)];
            var start = log.Read(ref at);
            var length = log.Read(ref at);
            iterators[level] = $"{label} = {Printer.Digits(start + (rank % length))}";
            rank /= length;
        }

        return iterators;
    }

    private int NumberOf(string name)
    {
        if (!nameNumbers.TryGetValue(name, out var number))
        {
            nameNumbers.Add(name, number = names.Count);
            names.Add(name);
        }

        return number;
    }

    /// <summary>Values that each hold from a key up to the next key.</summary>
    private sealed class Landmarks(DupleOutlet? outlet)
    {
        private const long Words = 3;

        private readonly ByteLog entries = new(outlet);

        public int Count { get; private set; }

        public int KeyAt(int index) => entries.WordAt(Words * index);

        public long ValueAt(int index) =>
            ((long)entries.WordAt((Words * index) + 1) << 32) | (uint)entries.WordAt((Words * index) + 2);

        public void Add(int key, long value)
        {
            entries.WriteWords([key, (int)(value >> 32), (int)value]);
            Count++;
        }

        /// <summary>The last entry at or before <paramref name="key"/>, or -1.</summary>
        public int Find(int key)
        {
            var (low, high) = (-1, Count - 1);
            while (low < high)
            {
                var middle = (low + high + 1) >>> 1;
                (low, high) = KeyAt(middle) <= key ? (middle, high) : (low, middle - 1);
            }

            return low;
        }
    }
}
