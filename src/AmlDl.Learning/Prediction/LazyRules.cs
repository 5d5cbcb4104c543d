using System.Reflection;

namespace AmlDl.Learning.Prediction;

/// <summary>
/// A model's rules as bytes. They are read when a row is first judged, which a cluster's node never does.
/// </summary>
internal sealed class LazyRules
{
    private readonly Lazy<IRowRules> rules;

    public LazyRules(IRowRules given)
    {
        Bytes = given.ToBytes();
        rules = new Lazy<IRowRules>(given);
    }

    public LazyRules(byte[] bytes, RulesReader? read)
    {
        Bytes = bytes;
        rules = new Lazy<IRowRules>(() => (read ?? InstalledReader())(bytes));
    }

    public byte[] Bytes { get; }

    public IRowRules Value => rules.Value;

    // The rule languages are built on this assembly, so it can name their reader only at run time.
    private static RulesReader InstalledReader() =>
        Type.GetType("AmlDl.Rules.RowRules, AmlDl")
            ?.GetMethod("FromBytes", BindingFlags.Public | BindingFlags.Static)
            ?.CreateDelegate<RulesReader>()
        ?? throw new InputException("the model has rules, and applying them takes the AmlDl assembly");
}
