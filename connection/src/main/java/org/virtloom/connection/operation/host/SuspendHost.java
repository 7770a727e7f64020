package org.virtloom.connection.operation.host;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.NodeSuspend;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.host.HostHardware;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlParser;

/** Puts a host to sleep. It wakes by itself after that many minutes. */
public record SuspendHost(Host host, SuspendTarget target, long minutes) implements Operation<Done, Done> {

    public static final String MACHINES_STAND_STILL = "machines-stand-still";

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("host.suspendJob"),
                List.of(List.of("nodesuspend", Words.of(target), Long.toString(60 * minutes))));
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        steps.require(
                minutes >= SuspendTarget.LEAST_MINUTES && minutes <= SuspendTarget.MOST_MINUTES,
                "bad-duration",
                Text.of("networks.badNumber", SuspendTarget.LEAST_MINUTES, SuspendTarget.MOST_MINUTES));
        steps.require(
                HostHardware.of(XmlParser.parseTrusted(steps.call(new GetCapabilities())))
                        .suspendTargets()
                        .contains(target),
                "cannot-suspend",
                Text.of("host.cannotSuspend"));
        long running = steps.call(new ListDomains(Flags.Listing.ALL)).stream()
                .filter(ref -> ref.id() >= 0)
                .count();
        return Checked.of(
                Done.DONE,
                running == 0
                        ? List.of()
                        : List.of(Finding.of(
                                MACHINES_STAND_STILL, Verdict.WARNING, Text.of("host.standStill", running))));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Done checked) {
        Instant waking = steps.scheduler().now().plus(Duration.ofMinutes(minutes));
        steps.call(new NodeSuspend(target.code(), 60 * minutes));
        return Outcome.succeeded(Text.of("host.suspended", new DateAndTime(waking)));
    }
}
