using AmlDl.Core.Circuits;
using AmlDl.Tame.Analysis;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Evaluation;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame.Tests.Analysis;

/// <summary>Compares the analysis of random packages with the evaluation of every cell.</summary>
public sealed class BruteForceTests
{
    [Fact]
    public void Findings_equal_brute_force() => Seeded.ForAll(120, random =>
    {
        var rules = new RandomPackage(random, highestRank: 2).Load();
        var options = Requests(rules, random);

        var report = rules.Check(options);

        Assert.Empty(report.Unknown);
        Assert.Equal(new BruteForce(rules).Findings(options).Order(), report.Findings.Select(Describe).Order());
        AssertConfirmed(rules, report);
    });

    [Fact]
    public void The_order_of_matches_changes_no_finding() => Seeded.ForAll(60, random =>
    {
        var package = new RandomPackage(random, highestRank: 1);

        Assert.Equal(
            package.Load().Check().Findings.Select(finding => finding.Message).Order(),
            package.Load(random).Check().Findings.Select(finding => finding.Message).Order());
    });

    [Fact]
    public void Where_the_duples_are_not_exact_no_finding_is_wrong() => Seeded.ForAll(100, random =>
    {
        var package = new RandomPackage(random, highestRank: 2, isExact: false);
        var rules = package.Load();
        var report = rules.Check(Requests(rules, random));
        var valid = Enumerable.Range(0, 100).Select(_ => new Evaluator(rules, package.Input(isRagged: false)))
            .Where(result => result.Terminated.Count == 0).ToList();

        AssertConfirmed(rules, report);
        var trials = report.Findings.SelectMany(finding => valid.Select(result => (finding, result)));
        foreach (var (finding, result) in trials)
        {
            var yields = finding.Classes.Select(named => result[named]).ToList();
            Assert.True(finding.Kind switch
            {
                FindingKind.Never => !yields[0].Holds,
                FindingKind.Always => !yields[0].Cells.Contains(0),
                FindingKind.Equivalent => yields.MaxBy(yield => yield.Rank).Indexes()
                    .All(at => yields[0][at.Row, at.Column] == yields[1][at.Row, at.Column]),
                _ => finding.Kind != FindingKind.NoValidInput,
            });
        }
    });

    [Fact]
    public void Every_proof_replays_on_the_duples() => Seeded.ForAll(100, random =>
    {
        var encoding = RuleEncoding.ForQuestions(new RandomPackage(random, highestRank: 0).Load(), Limits.Default);
        var report = new RuleAnalysis(encoding, new AnalysisOptions { Explain = int.MaxValue }, default).Check();

        foreach (var proof in report.Findings.Select(finding => new Queue<ProofStep>(finding.Proof)))
        {
            Assert.NotEmpty(proof);
            while (proof.TryDequeue(out var supposition) && supposition.Text.EndsWith(':'))
            {
                var names = supposition.Text["suppose ".Length..^1].Replace("valid input", "valid").Split(" and ");
                Replay(encoding.Definitions, proof,
                    [.. names.Append("input").Append("valid").Select(encoding.Definitions.Find)], 1);
            }
        }
    });

    [Fact]
    public void Implications_generate_exactly_those_that_brute_force_finds() => Seeded.ForAll(50, random =>
    {
        var rules = new RandomPackage(random, highestRank: 0).Load();
        var brute = new BruteForce(rules);
        var expected = brute.Varying.SelectMany(a => brute.Varying.Select(b => (a, b)))
            .Where(pair => pair.a != pair.b && !brute.Exists((pair.a, true), (pair.b, false)));

        var found = new RuleAnalysis(RuleEncoding.ForQuestions(rules, Limits.Default), new(), default).Implications()
            .ToHashSet();

        foreach (var middle in brute.Varying)
        {
            found.UnionWith([.. found.Where(first => first.Conclusion == middle).SelectMany(first => found
                .Where(second => second.Premise == middle && second.Conclusion != first.Premise)
                .Select(second => (first.Premise, second.Conclusion)))]);
        }

        Assert.True(found.SetEquals(expected));
    });

    /// <summary>Checks that each step uses only what is known, and that every case ends in conflict.</summary>
    private static void Replay(Embedding embedding, Queue<ProofStep> proof, HashSet<int> known, int depth)
    {
        var cases = new List<int>();
        while (proof.TryPeek(out var step) && step.Depth == depth)
        {
            proof.Dequeue();
            if (step.Duples.Count == 0)
            {
                cases.Add(embedding.Find(step.Text["if ".Length..^1]));
                Replay(embedding, proof, [.. known, cases[^1]], depth + 1);
            }

            foreach (var duple in step.Duples)
            {
                Assert.Subset(known, embedding.Right(duple).ToArray().ToHashSet());
                known.UnionWith(embedding.Left(duple).ToArray());
            }
        }

        Assert.True(known.Contains(Circuit.False) || (cases is [var first, var second] && first == (second ^ 1)));
    }

    private static AnalysisOptions Requests(RuleSet rules, Random random)
    {
        string[] titles = [.. rules.Classes.Select(named => named.Title)];
        random.Shuffle(titles);
        return new() { Disjoint = [[.. titles.Take(3)]], Cover = [titles[..2]], Implies = [(titles[0], titles[1])] };
    }

    private static string Describe(Finding finding) => $"{Source.Summary(finding)} {finding.Match?.Index}";

    private static void AssertConfirmed(RuleSet rules, AnalysisResult report)
    {
        FindingKind[] witnessed = [FindingKind.Overlap, FindingKind.Gap, FindingKind.NotImplied];
        foreach (var finding in report.Findings.Where(finding => witnessed.Contains(finding.Kind)))
        {
            var result = rules.Run(finding);
            double?[] wanted = finding.Kind == FindingKind.Overlap
                ? [1, 1]
                : finding.Kind == FindingKind.Gap ? [0, 0] : [1, 0];
            var yields = finding.Classes.Select(named => result[named]).ToList();
            Assert.Empty(result.Terminated);
            Assert.Contains(
                yields.MaxBy(yield => yield.Rank).Indexes(),
                at => yields.Select(yield => yield[at.Row, at.Column]).SequenceEqual(wanted));
        }
    }

    private sealed class BruteForce
    {
        private readonly RuleSet rules;
        private readonly List<Evaluator> valid;

        public BruteForce(RuleSet rules)
        {
            this.rules = rules;
            valid = [.. RandomPackage.Cells.Select(cell => new Evaluator(rules, RandomPackage.OneCell(rules, cell)))];
            valid.RemoveAll(result => result.Terminated.Count > 0);
            Varying = [.. Questioned.Where(named => Exists((named, true)) && Exists((named, false)))];
        }

        public List<Classification> Varying { get; }

        private IEnumerable<Classification> Questioned =>
            rules.Classes.Where(c => !c.Terminates && c.Matches.Count > 0);

        public bool Exists(params (Classification Class, bool Holds)[] conditions) =>
            valid.Exists(result => conditions.All(condition => result.Holds(condition.Class) == condition.Holds));

        public IEnumerable<string> Findings(AnalysisOptions options)
        {
            var asked = options.Disjoint[0].Select(rules.FindClass).ToList();
            var (a, b) = (asked[0], asked[1]);
            List<(bool Stands, string Finding)> claims =
            [
                (valid.Count == 0,
                    $"no-valid-input {string.Join(',', rules.Terminators.Select(cause => cause.Title))} "),
                (Exists((a, false), (b, false)), $"gap {a.Title},{b.Title} "),
                (Exists((a, true), (b, false)), $"not-implied {a.Title},{b.Title} "),
                .. asked.SelectMany((x, i) => asked.Skip(i + 1)
                    .Select(y => (Exists((x, true), (y, true)), $"overlap {x.Title},{y.Title} "))),
                .. Questioned.Select(named => (!Exists((named, true)), $"never {named.Title} ")),
                .. Questioned.Select(named => (valid.Count > 0 && !Exists((named, false)), $"always {named.Title} ")),
            ];
            foreach (var named in Varying)
            {
                var first = Varying.First(
                    other => valid.TrueForAll(result => result.Holds(other) == result.Holds(named)));
                claims.Add((first != named, $"equivalent {first.Title},{named.Title} "));
                claims.AddRange(MatchesIn(named).Select(match => (
                    valid.TrueForAll(result => HoldsWithout(named, match, result) == result.Holds(named)),
                    $"redundant {named.Title} {match.Index}")));
            }

            return claims.Where(claim => claim.Stands).Select(claim => claim.Finding);
        }

        private static IEnumerable<Match> MatchesIn(Classification group) =>
            group.Matches.SelectMany(match => (match.Group is null ? [] : MatchesIn(match.Group)).Prepend(match));

        private static bool HoldsWithout(Classification group, Match dropped, Evaluator result)
        {
            var truths = group.Matches.Where(match => match != dropped)
                .Select(
                    match => match.Group is null ? result[match].Holds : HoldsWithout(match.Group, dropped, result));
            return group.IsAny ? truths.Contains(true) : !truths.Contains(false);
        }
    }
}
