using Orchestrator.Cli.Output;

namespace Orchestrator.Service.Tests;

public sealed class ProgressLineTests
{
    [Fact]
    public void A_pipe_gets_the_first_state_the_last_and_what_has_changed_every_few_seconds()
    {
        using var log = new StringWriter { NewLine = "\n" };
        var clock = new HandClock();
        using (var progress = new ProgressLine(log, redraws: false, clock))
        {
            Array.ForEach(["a", "b", "c"], progress.Show);
            clock.Tick();
            clock.Tick();
            Array.ForEach(["d", "e"], progress.Show);
        }

        clock.Tick();
        Assert.Equal("a  0.0 s\nc  3.0 s\ne  6.0 s\n", log.ToString());
    }

    private sealed class HandClock : TimeProvider
    {
        private TimeSpan now;
        private Action? tick;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => now.Ticks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            tick = () =>
            {
                now += period;
                callback(state);
            };
            return System.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public void Tick() => tick!();
    }
}
