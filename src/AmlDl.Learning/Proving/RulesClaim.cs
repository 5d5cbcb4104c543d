namespace AmlDl.Learning.Proving;

/// <summary>No row gets a class that some rules exclude. Rows for which they allow none are no valid input.</summary>
internal sealed record RulesClaim : Claim
{
    private readonly string file;
    private readonly RuleLogic logic;
    private readonly IRowJudge judge;
    private readonly int[] columns;
    private readonly int featureCount;
    private readonly bool isOwn;

    public RulesClaim(string file, ScoreSums sums, IRowRules rules)
        : this(file, sums, rules, rules.ToLogic(new RowTests(sums.Model.Schema), sums.Model.Schema.Classes))
    {
    }

    private RulesClaim(string file, ScoreSums sums, IRowRules rules, RuleLogic logic)
        : base($"obeys {file}", new RowSpace(sums, sums.Model.Schema, logic))
    {
        (this.file, this.logic) = (file, logic);
        judge = rules.CreateJudge(Space.Schema.Classes);
        columns = [.. rules.Columns.Select(new RowTests(Space.Schema).ColumnOf)];
        featureCount = rules.Features.Count;
        isOwn = Space.Schema.Rules?.Bytes.AsSpan().SequenceEqual(rules.ToBytes()) == true;
    }

    public override (Question, Diagnostic)? Subject => (
        RowsWhere(Proposition.All(Proposition.Any(logic.Allows), Proposition.All(logic.Allows).Not)),
        Diagnostic.Error(
            "on no row do these rules allow one class and exclude another, so there is nothing to obey",
            new SourceLocation(file)));

    public override Question ToQuestion(bool isPlain)
    {
        var breaches =
            from excluded in Enumerable.Range(0, isOwn ? 0 : logic.Allows.Length)
            let wins = Wins(excluded)
            let isExcluded = Proposition.All(logic.Allows[excluded].Not, Proposition.Any(logic.Allows))
            select wins with { Required = Proposition.All(wins.Required, isExcluded) };
        return new Question(Space, [.. breaches], FailsOn);
    }

    public override IEnumerable<string> NotesOn(double[]? row) =>
        row is null ? [] : [judge.WhyNot(Space.CellsOf(row, columns), Space.Predict(row).Prediction.Class)];

    private bool FailsOn(double[] row)
    {
        var allowed = Array.ConvertAll(logic.Allows, _ => true);
        judge.Judge(Space.CellsOf(row, columns), new bool[featureCount], allowed);
        var predicted = Space.Predict(row).Prediction.Class;
        return predicted >= 0 && !allowed[predicted] && allowed.Contains(true);
    }
}
