using System.Runtime.InteropServices;
using AmlDl.Core.Text;
using AmlDl.LangX.Syntax;
using AmlDl.LangX.Values;

namespace AmlDl.LangX.Running;

/// <summary>The calls that have not returned, each with the variables of its caller.</summary>
internal sealed class CallStack
{
    /// <summary>
    /// The position of every token of the prelude. Errors are placed where the script called into it.
    /// </summary>
    public const int InPrelude = -1;

    private const int FramesBetweenMemos = 8;
    private const int InnermostShown = 10;
    private const int OutermostShown = 5;

    private readonly List<Frame> frames = [];

    public int Depth => frames.Count;

    public void Push(Closure callee, int position, Scope caller) => frames.Add(new Frame(callee, position, caller));

    /// <summary>Ends the innermost call, and gives the variables of its caller.</summary>
    public Scope Pop()
    {
        var caller = frames[^1].Caller;
        frames.RemoveAt(frames.Count - 1);
        return caller;
    }

    /// <summary>Looks for a name among the callers' variables, from the nearest caller outwards.</summary>
    /// <param name="name">The name that the running function lacks.</param>
    /// <param name="outermost">Gives the value of a name that no caller has, or throws.</param>
    public ScriptValue Find(Word name, Func<Word, ScriptValue> outermost)
    {
        var all = CollectionsMarshal.AsSpan(frames);
        var found = default(ScriptValue);
        var holder = all.Length - 1;
        while (holder >= 0 && !all[holder].TryFind(name, out found))
        {
            holder--;
        }

        found = holder < 0 ? outermost(name) : found;

        // Without these memos, a deep recursion that uses a name defined after it would walk the stack at each level.
        for (var i = holder + FramesBetweenMemos; i < all.Length; i += FramesBetweenMemos)
        {
            all[i].Memos = (all[i].Memos ?? Scope.Empty).With(name, found);
        }

        return found;
    }

    /// <summary>
    /// The position itself, or that of the innermost call that the script made if it is in the prelude.
    /// </summary>
    public int InScript(int position)
    {
        for (var i = frames.Count - 1; i >= 0 && position == InPrelude; i--)
        {
            position = frames[i].Position;
        }

        return position;
    }

    /// <summary>
    /// A line for each call from the innermost, with repeats counted and the middle of a long stack cut.
    /// </summary>
    public List<string> Describe(SourceText source)
    {
        var runs = Runs();
        var cut = runs.Count - InnermostShown - OutermostShown;
        if (cut <= 1)
        {
            return [.. runs.Select(Line)];
        }

        var hidden = Phrase.Count(runs.Skip(InnermostShown).Take(cut).Sum(run => run.Times), "more call");
        var outermost = runs.TakeLast(OutermostShown);
        return [.. runs.Take(InnermostShown).Select(Line), $"... {hidden}", .. outermost.Select(Line)];

        string Line(Run run)
        {
            var place = run.Position == InPrelude ? "by the prelude" : $"at {source.Locate(run.Position)}";
            var times = run.Times > 1 ? $" ({Phrase.Count(run.Times, "time")})" : "";
            return $"in {run.Callee}, called {place}{times}";
        }
    }

    private List<Run> Runs()
    {
        var runs = new List<Run>();
        for (var i = frames.Count - 1; i >= 0; i--)
        {
            var (callee, position) = (frames[i].Callee.Name, frames[i].Position);

            // The prelude's calls of its own functions mean nothing to a script's author.
            if (position == InPrelude && frames[i].Callee.Body[0].Position == InPrelude)
            {
                continue;
            }

            if (runs.Count > 0 && runs[^1].Callee == callee && runs[^1].Position == position)
            {
                runs[^1] = runs[^1] with { Times = runs[^1].Times + 1 };
            }
            else
            {
                runs.Add(new Run(callee, position, 1));
            }
        }

        return runs;
    }

    private readonly record struct Run(Word Callee, int Position, int Times);

    private record struct Frame(Closure Callee, int Position, Scope Caller)
    {
        /// <summary>Values that were found further out.</summary>
        public Scope? Memos { get; set; }

        // The variables of 'map' must not hide the script's from the function that it was given.
        public readonly bool TryFind(Word name, out ScriptValue found)
        {
            found = default;
            return (Position != InPrelude && Caller.TryFind(name, out found))
                || Memos?.TryFind(name, out found) == true;
        }
    }
}
