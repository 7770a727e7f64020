package org.virtloom.connection.operation.hostobject;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.network.Filters;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.network.Attachment;
import org.virtloom.model.network.NetworkFilter;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** The checks that the operations on a host's objects share. Each reads the host as it is now. */
public record ObjectChecks(Steps steps) {

    public ObjectState state(HostObject object) {
        return new HostObjects(steps.driver()).state(object).join().orElseThrow(() -> gone(object));
    }

    public PoolDetails pool(HostObject pool) {
        return new Pools(steps.driver())
                .list().join().stream()
                        .filter(each -> each.object().isSame(pool))
                        .findFirst()
                        .orElseThrow(() -> gone(pool));
    }

    public VirtualNetwork network(HostObject network) {
        return new Networks(steps.driver())
                .list().join().stream()
                        .filter(each -> each.object().isSame(network))
                        .findFirst()
                        .orElseThrow(() -> gone(network));
    }

    /** libvirt would treat XML with an existing name or UUID as a change to that object. */
    public void requireNew(HostObject.Kind kind, XmlElement document, Text otherwise) {
        steps.require(
                new HostObjects(steps.driver())
                        .list(kind).join().stream().noneMatch(other -> other.isNamedBy(document)),
                "name-taken",
                otherwise);
    }

    List<Finding> ofStopping(HostObject object, ObjectState state) {
        List<Finding> findings = new ArrayList<>();
        if (object.kind() == HostObject.Kind.NETWORK) {
            findings.addAll(ofMachinesOn(object, false));
        } else if (object.kind() == HostObject.Kind.INTERFACE) {
            findings.add(warning("host-cut-off", Text.of("hostobjects.stopInterfaceText")));
        } else if (!state.persistent() || !pool(object).pool().type().equals("dir")) {
            // Stopping a directory pool changes nothing on the host. Other types are unmounted, deactivated or logged
            // out.
            findings.add(warning("disks-cut-off", Text.of("storage.stopText")));
        }
        if (!state.persistent()) {
            findings.add(warning("definition-lost", Text.of("resources.transientGoes")));
        }
        return findings;
    }

    List<Finding> ofDeleting(HostObject object) {
        if (object.kind() == HostObject.Kind.FILTER) {
            steps.requireNo(
                    "filter-included",
                    NetworkFilter.deleteObstacle(
                            object.name(), new Filters(steps.driver()).list().join()));
        }
        return object.kind() == HostObject.Kind.NETWORK ? ofMachinesOn(object, true) : List.of();
    }

    private List<Finding> ofMachinesOn(HostObject network, boolean deleting) {
        List<Domain> machines = new Domains(steps.driver()).list().join();
        Map<Domain, DomainOutline> outlines = outlines(machines);
        List<Attachment> attached = Attachment.of(network(network), outlines);
        List<String> users =
                attached.stream().map(Attachment::machine).distinct().toList();
        List<String> running = attached.stream()
                .filter(nic -> nic.state().isActive())
                .map(Attachment::machine)
                .distinct()
                .toList();
        List<Finding> findings = new ArrayList<>();
        if (deleting && !users.isEmpty()) {
            findings.add(warning("machines-need-network", Text.of("networks.neededBy", Listing.of(users))));
        }
        if (!running.isEmpty()) {
            findings.add(warning("machines-cut-off", Text.of("networks.cutOff", Listing.of(running))));
        } else if (outlines.size() < machines.size()) {
            findings.add(warning("machines-cut-off", Text.of("networks.mayCutOff")));
        }
        return findings;
    }

    // A machine that hangs is left out.
    private Map<Domain, DomainOutline> outlines(List<Domain> machines) {
        Driver driver = steps.driver();
        List<String> documents = Futures.all(machines.stream()
                        .map(machine -> Futures.orElse(
                                driver.call(new DomainGetXml(Refs.to(machine), 0), Priority.BACKGROUND),
                                refusal -> true,
                                ""))
                        .toList())
                .join();
        return IntStream.range(0, machines.size())
                .filter(index -> !documents.get(index).isEmpty())
                .boxed()
                .collect(Collectors.toMap(
                        machines::get, index -> DomainOutline.of(XmlParser.parseTrusted(documents.get(index)))));
    }

    private static Finding warning(String id, Text text) {
        return Finding.of(id, Verdict.WARNING, text);
    }

    private static BlockedException gone(HostObject object) {
        return new BlockedException("object-gone", Text.of("jobs.lost.gone", object.name()));
    }
}
