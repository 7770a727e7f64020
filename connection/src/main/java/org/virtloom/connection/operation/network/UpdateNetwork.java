package org.virtloom.connection.operation.network;

import java.util.List;
import java.util.Optional;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.hostobject.ObjectChecks;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.network.NetworkChange;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/**
 * Adds, changes or deletes one entry of a network, in the running and the saved network alike.
 *
 * @param first whether an entry that is added goes before the others
 */
public record UpdateNetwork(
        Host host, VirtualNetwork network, Optional<NetworkEntry> old, Optional<NetworkEntry> updated, boolean first)
        implements Operation<VirtualNetwork, Done> {

    public static UpdateNetwork adding(Host host, VirtualNetwork network, NetworkEntry entry, boolean first) {
        return new UpdateNetwork(host, network, Optional.empty(), Optional.of(entry), first);
    }

    public static UpdateNetwork changing(Host host, VirtualNetwork network, NetworkEntry old, NetworkEntry updated) {
        return new UpdateNetwork(host, network, Optional.of(old), Optional.of(updated), false);
    }

    public static UpdateNetwork deleting(Host host, VirtualNetwork network, NetworkEntry old) {
        return new UpdateNetwork(host, network, Optional.of(old), Optional.empty(), false);
    }

    @Override
    public Job.Description description() {
        NetworkSection section = old.or(() -> updated).orElseThrow().section();
        Text change = updated.isEmpty()
                ? Text.named("networks.deleteEntry", section)
                : Text.named("networks.changeEntry", section);
        return Job.Description.onHost(
                host,
                Text.of(
                        "edit.formTitle",
                        network.name(),
                        old.isEmpty() ? Text.named("networks.addEntry", section) : change),
                commands(network));
    }

    @Override
    public Checked<VirtualNetwork> inspect(Steps steps) {
        VirtualNetwork now = new ObjectChecks(steps).network(network.object());
        // libvirt matches an entry by only some attributes, and would change any entry that has them now.
        steps.require(
                old.stream().allMatch(now.entries()::contains), "changed-meanwhile", Text.of("networks.entryChanged"));
        try {
            if (updated.isPresent()) {
                now.requireFits(updated.get(), old);
            }
        } catch (InputException e) {
            throw new BlockedException("entry-unfit", e.text());
        }
        return Checked.of(now);
    }

    @Override
    public Outcome<Done> perform(Steps steps, VirtualNetwork now) {
        steps.job().setVirsh(VirshCommand.allOnHost(host.uri(), commands(now)));
        Networks networks = new Networks(steps.driver());
        for (NetworkChange change : changes(now)) {
            networks.update(now, change).join();
            change.undo()
                    .ifPresent(undo -> steps.onFailure(
                            Text.of(
                                            "networks.without",
                                            now.name(),
                                            change.entry().summary())
                                    .toString(),
                            () -> networks.update(now, undo).join()));
        }
        if (!now.state().active()) {
            return Outcome.succeeded(Text.of("networks.appliedSaved"));
        }
        return Outcome.succeeded(
                now.state().persistent() ? Text.of("networks.appliedBoth") : Text.of("networks.appliedLive"));
    }

    private List<NetworkChange> changes(VirtualNetwork state) {
        if (old.isEmpty()) {
            return NetworkChange.add(updated.orElseThrow(), first);
        }
        return updated.isEmpty()
                ? NetworkChange.delete(old.get())
                : NetworkChange.modify(state, old.get(), updated.get());
    }

    private List<List<String>> commands(VirtualNetwork state) {
        return changes(state).stream().map(change -> change.virshCommand(state)).toList();
    }
}
