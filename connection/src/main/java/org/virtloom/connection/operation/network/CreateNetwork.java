package org.virtloom.connection.operation.network;

import java.util.stream.Stream;
import org.virtloom.connection.api.host.HostInterfaces;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.hostobject.NewObject;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.network.AddressPlan;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Defines a network and, if asked, starts it. */
public record CreateNetwork(Host host, NewNetwork network, boolean start, boolean autostart)
        implements Operation<Done, HostObject> {

    public static final String OVERLAP = "addresses-overlap";

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("networks.create", network.name()),
                Stream.concat(
                                Stream.of(HostObject.Kind.NETWORK.defineCommand()),
                                NewObject.startCommands(
                                        new HostObject(HostObject.Kind.NETWORK, network.name(), ""), start, autostart))
                        .toList());
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        steps.requireNo("bad-name", HostObject.nameObstacle(network.name()));
        AddressPlan taken = new AddressPlan(
                new Networks(steps.driver()).list().join(),
                new HostInterfaces(steps.driver()).listIfOffered().join());
        steps.require(
                taken.networks().stream().noneMatch(other -> other.name().equals(network.name())),
                "name-taken",
                Text.of("resources.nameTaken", network.name()));
        return Checked.of(
                Done.DONE,
                network.subnets().stream()
                        .map(taken::overlapping)
                        .filter(others -> !others.isEmpty())
                        .map(others ->
                                Finding.of(OVERLAP, Verdict.WARNING, Text.of("networks.overlaps", Listing.of(others))))
                        .distinct()
                        .toList());
    }

    @Override
    public Outcome<HostObject> perform(Steps steps, Done checked) {
        NewObject made = NewObject.define(steps, HostObject.Kind.NETWORK, network.toXml());
        made.start(start, autostart);
        return Outcome.succeeded(Text.of("resources.created"), made.object());
    }
}
