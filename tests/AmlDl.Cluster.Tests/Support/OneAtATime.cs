// Nodes that compete with other tests for the processor would take each other for dead.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
