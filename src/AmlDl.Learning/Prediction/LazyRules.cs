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

    public LazyRules(byte[] bytes, RulesReader read)
    {
        Bytes = bytes;
        rules = new Lazy<IRowRules>(() => read(bytes));
    }

    public byte[] Bytes { get; }

    public IRowRules Value => rules.Value;
}
