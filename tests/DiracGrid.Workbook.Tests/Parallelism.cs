// These tests mostly wait, for a kernel or for its limit on time. With one at a time for each core, the cores would idle.
[assembly: Xunit.v3.Parallelization(MaxThreads = 3)]
