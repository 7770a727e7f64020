package org.virtloom.connection.operation.host;

import java.util.List;
import org.virtloom.connection.api.host.NodeDevices;
import org.virtloom.connection.calls.NodeDeviceDetach;
import org.virtloom.connection.calls.NodeDeviceReattach;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Detaches a PCI device from its host so that a machine can use it, or reattaches it. */
public record ChangeDevice(Host host, String name, boolean detach) implements Operation<Done, Done> {

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                detach ? Text.of("hostobjects.detachJob", name) : Text.of("hostobjects.reattachJob", name),
                List.of(List.of(detach ? "nodedev-detach" : "nodedev-reattach", name)));
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        List<NodeDevice> all = new NodeDevices(steps.driver()).list().join();
        NodeDevice device = all.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BlockedException("object-gone", Text.of("jobs.lost.gone", name)));
        steps.requireNo("wrong-state", detach ? device.detachObstacle() : device.reattachObstacle());
        return Checked.of(Done.DONE, detach ? consequences(device, all) : List.of());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Done checked) {
        steps.call(detach ? new NodeDeviceDetach(name) : new NodeDeviceReattach(name));
        return Outcome.succeeded(detach ? Text.of("hostobjects.detached") : Text.of("hostobjects.reattached"));
    }

    private static List<Finding> consequences(NodeDevice device, List<NodeDevice> all) {
        List<String> lost =
                device.dependants(all).stream().map(NodeDevice::label).toList();
        List<String> mates =
                device.attachedMates(all).stream().map(NodeDevice::label).toList();
        Finding loss = Finding.of(
                "host-loses-device",
                Verdict.WARNING,
                Text.sentences(
                        Text.of("hostobjects.detachText"),
                        lost.isEmpty() ? Text.NONE : Text.of("hostobjects.loses", Listing.of(lost))));
        return mates.isEmpty()
                ? List.of(loss)
                : List.of(
                        loss,
                        Finding.of(
                                "iommu-group-shared", Verdict.NOTE, Text.of("hostobjects.mates", Listing.of(mates))));
    }
}
