// Stores run on real timers, and many at once would starve each other's heartbeats on a small machine.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
