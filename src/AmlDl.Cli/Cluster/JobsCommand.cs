using System.CommandLine;
using AmlDl.Cli.Embeddings;
using AmlDl.Cli.Frame;
using AmlDl.Cluster;

namespace AmlDl.Cli.Cluster;

/// <summary>The commands on the jobs of a cluster.</summary>
internal sealed class JobsCommand : Command
{
    public JobsCommand(string name)
        : base(name, "List a cluster's jobs, fetch a result, or cancel a job.")
    {
        Subcommands.Add(new ListCommand());
        Subcommands.Add(new ResultCommand());
        Subcommands.Add(new CancelCommand());
    }

    private abstract class Subcommand : CliCommand
    {
        private static readonly Option<string> Address =
            Flags.Value("--cluster", "HOST:PORT[,...]", "One node of the cluster, or several.");

        protected Subcommand(string name, string summary, string example, params Option[] options)
            : base(name, summary, example)
        {
            AddOptions([Address, .. options, Flags.Json, Flags.Quiet, .. SecurityFlags.Options]);
        }

        public override IEnumerable<FlagGroup> Groups => [FlagGroup.Common(Address, Flags.Output, Flags.Json)];

        protected Argument<string> Id { get; } = new("JOB") { Description = "The job's id." };

        protected static ClusterJobs Connect(Invocation invocation) => ClusterJobs.Connect(
            invocation.Text(Address)?.Split(',') ?? throw new InputException("found no --cluster HOST:PORT"),
            SecurityFlags.Read(invocation, new ClusterSecurity()),
            invocation.Cancellation);
    }

    private sealed class ListCommand()
        : Subcommand("list", "List the latest jobs.", "amldl jobs list --cluster 127.0.0.1:2552", Most)
    {
        private const int DefaultMost = 50;
        private const int HighestMost = 1000;

        private static readonly Option<string> Most = Flags.Value("--last", "N", "List the last N jobs (default 50).");

        public override ExitCode Run(Invocation invocation)
        {
            var most = invocation.Count(Most, least: 1, most: HighestMost) ?? DefaultMost;
            using var jobs = Connect(invocation);
            JobTable.Write(invocation, jobs.List(most, invocation.Cancellation));
            return ExitCode.Yes;
        }
    }

    private sealed class CancelCommand : Subcommand
    {
        public CancelCommand()
            : base(
                "cancel",
                "Stop a job. It keeps the atoms that it has.",
                "amldl jobs cancel 3f9c01d27ab4 --cluster 127.0.0.1:2552")
        {
            Arguments.Add(Id);
        }

        public override ExitCode Run(Invocation invocation)
        {
            using var jobs = Connect(invocation);
            JobTable.Write(invocation, [jobs.Cancel(invocation.Text(Id), invocation.Cancellation)]);
            return ExitCode.Yes;
        }
    }

    private sealed class ResultCommand : Subcommand
    {
        public ResultCommand()
            : base(
                "result",
                "Wait for a job, and print what its command would have.",
                "amldl jobs result 3f9c01d27ab4 --cluster 127.0.0.1:2552 -o model.amlm",
                Flags.Output,
                Flags.Atoms)
        {
            Arguments.Add(Id);
        }

        public override ExitCode Run(Invocation invocation)
        {
            var path = invocation.OutputPath;
            var cancellation = invocation.Cancellation;
            using var jobs = Connect(invocation);
            var job = invocation.Text(Id);
            var command = jobs.Status(job, cancellation).Command;
            if (command is "check" or "run" && (path is not null || invocation.Has(Flags.Atoms)))
            {
                throw new InputException(
                    $"-o and --atoms are for jobs of 'model' and 'learn', and {job} is one of '{command}'");
            }

            if (invocation.WithProgress(progress => jobs.Fetch(job, progress, cancellation)) is not { } outcome)
            {
                return JobDisplay.ShowCancelled(invocation, job);
            }

            var original = AsSubmitted(invocation, command, outcome.Flags);
            try
            {
                foreach (var line in outcome is SolvedJob solved && !original.Json ? solved.Printed : [])
                {
                    AmlKind.Print(original, line);
                }

                return JobDisplay.Show(original, outcome);
            }
            finally
            {
                invocation.Answer = original.Answer;
            }
        }

        /// <summary>A run of the job's own command, with the flags that it had and those given now.</summary>
        private static Invocation AsSubmitted(Invocation invocation, string command, IEnumerable<string> storedFlags)
        {
            var flags = JobDisplay.FlagsOf(invocation, Flags.Output, Flags.Atoms)
                .Concat(invocation.Quiet ? [Flags.Quiet.Name] : [])
                .Concat(storedFlags)
                .DistinctBy(flag => flag.Split('=')[0]);
            var parsed = Catalogue.Commands(command)[0].Parse(["-", .. flags]);
            return new Invocation(parsed, invocation.Terminal, invocation.Cancellation);
        }
    }
}
