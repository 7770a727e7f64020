package org.virtloom.ui.fleet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.inventory.Change;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Notices;

/** One host's machines. They are kept after a disconnect, so that their windows work again when the host reconnects. */
final class HostMachines {
    private final HostViewModel host;
    private final Notices notices;
    private final BlockJobNews blockJobs;
    private final DomainJobNews domainJobs;
    private final Map<UUID, MachineViewModel> machines = new LinkedHashMap<>();
    private @Nullable List<MachineViewModel> listed;
    private long naming;

    HostMachines(HostViewModel host, Notices notices, BlockJobNews blockJobs, DomainJobNews domainJobs) {
        this.host = host;
        this.notices = notices;
        this.blockJobs = blockJobs;
        this.domainJobs = domainJobs;
    }

    /** The same list until a machine comes or goes. */
    List<MachineViewModel> listed() {
        if (listed == null) {
            listed = machines.values().stream()
                    .filter(machine -> machine.isPresent() || machine.isStale())
                    .toList();
        }
        return listed;
    }

    long naming() {
        return naming;
    }

    void notifyChanged() {
        naming++;
        machines.values().forEach(MachineViewModel::notifyChanged);
    }

    /** A stale machine stays in view as it was last seen. */
    void setAbsent(boolean stale) {
        List<MachineViewModel> all = listed();
        all.forEach(machine -> machine.setAbsent(stale));
        listed = null;
    }

    void apply(Change change) {
        if (change instanceof Change.Sampled figures) {
            find(figures.uuid()).ifPresent(machine -> machine.setSample(figures.sample()));
        } else if (change instanceof Change.DomainSeen seen) {
            see(seen);
        } else if (change instanceof Change.OutlineRead read) {
            find(read.uuid()).ifPresent(machine -> update(machine, () -> machine.setOutline(read.outline())));
        } else if (change instanceof Change.DiskErrorsRead read) {
            find(read.uuid()).ifPresent(machine -> machine.setDiskErrors(read.errors()));
        } else if (change instanceof Change.Hanging news) {
            find(news.uuid()).ifPresent(machine -> machine.setHung(news.hung()));
        } else if (change instanceof Change.UnplugRefused refusal) {
            find(refusal.uuid())
                    .filter(machine -> machine.unplugging().remove(refusal.alias()))
                    .ifPresent(machine ->
                            notices.warn(Messages.get("devices.unplugRefused", machine.name(), refusal.alias())));
        } else if (change instanceof Change.BlockJobRead read) {
            find(read.uuid()).ifPresent(machine -> blockJobs.read(machine, read.job()));

        } else if (change instanceof Change.DomainJobRead read) {
            find(read.uuid()).ifPresent(machine -> domainJobs.read(machine, read.job()));
        } else if (change instanceof Change.DomainJobEnded ended) {
            find(ended.uuid()).ifPresent(machine -> domainJobs.ended(machine, ended.result()));
        } else if (change instanceof Change.DomainGone gone) {
            remove(gone.uuid());
        } else if (change instanceof Change.Listed) {
            listed().stream()
                    .filter(MachineViewModel::isStale)
                    .forEach(machine -> remove(machine.domain().uuid()));
        }
    }

    private void see(Change.DomainSeen seen) {
        boolean known = find(seen.domain().uuid())
                .filter(machine -> machine.isPresent() || machine.isStale())
                .isPresent();
        MachineViewModel machine = machines.computeIfAbsent(
                seen.domain().uuid(), uuid -> new MachineViewModel(host, seen.domain(), seen.history()));
        update(machine, () -> machine.setDomain(seen.domain(), seen.history()));
        if (!known) {
            listed = null;
        }
    }

    private void update(MachineViewModel machine, Runnable change) {
        String label = machine.label();
        List<String> tags = machine.tags();
        change.run();
        if (!label.equals(machine.label()) || !tags.equals(machine.tags())) {
            naming++;
        }
    }

    private void remove(UUID uuid) {
        listed = null;
        Optional.ofNullable(machines.remove(uuid)).ifPresent(machine -> machine.setAbsent(false));
    }

    private Optional<MachineViewModel> find(UUID uuid) {
        return Optional.ofNullable(machines.get(uuid));
    }
}
