package org.virtloom.connection.simulator.backup;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.calls.CheckpointCreate;
import org.virtloom.connection.calls.CheckpointDelete;
import org.virtloom.connection.calls.CheckpointGetXml;
import org.virtloom.connection.calls.CheckpointRef;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.xml.XmlElement;

/** A simulated domain's checkpoints, oldest first. Each is the child of the one before it. */
final class SimulatedCheckpoints {
    private final Map<String, XmlElement> byName = new LinkedHashMap<>();

    static SimulatedCheckpoints of(SimulatedDomain domain) {
        return domain.part(SimulatedCheckpoints.class, SimulatedCheckpoints::new);
    }

    static void register(Handlers handlers) {
        handlers.on(
                ListCheckpoints.class,
                (host, call) -> of(host.domain(call.domain())).byName.keySet().stream()
                        .map(name -> new CheckpointRef(name, call.domain()))
                        .toList());
        handlers.on(
                CheckpointGetXml.class,
                (host, call) -> of(host.domain(call.checkpoint().domain()))
                        .get(call.checkpoint().name())
                        .toXml());
        handlers.on(CheckpointCreate.class, (host, call) -> {
            SimulatedDomain domain = host.domain(call.domain());
            XmlElement xml = Rules.parse(call.xml(), "domaincheckpoint");
            if ((call.flags() & JobFlags.CHECKPOINT_REDEFINE) == 0) {
                Rules.require(
                        domain.isActive(), ErrorCode.OPERATION_UNSUPPORTED, "an inactive domain gets no checkpoint");
                of(domain).add(domain, xml);
            } else {
                of(domain).byName.put(Checkpoint.of(xml).name(), xml);
            }
            return new CheckpointRef(Checkpoint.of(xml).name(), domain.ref());
        });
        handlers.onCommand(CheckpointDelete.class, (host, call) -> {
            SimulatedDomain domain = host.domain(call.checkpoint().domain());
            Checkpoint doomed = Checkpoint.of(of(domain).get(call.checkpoint().name()));
            if ((call.flags() & JobFlags.CHECKPOINT_DELETE_METADATA_ONLY) == 0) {
                Rules.require(
                        domain.isActive(),
                        ErrorCode.OPERATION_UNSUPPORTED,
                        "an inactive domain's bitmaps cannot be deleted");
                domain.faults.strike("checkpoint-delete");
            }
            of(domain).delete(doomed, (call.flags() & JobFlags.CHECKPOINT_DELETE_CHILDREN) != 0);
        });
    }

    XmlElement get(String name) {
        return Optional.ofNullable(byName.get(name))
                .orElseThrow(
                        () -> new LibvirtException(ErrorCode.NO_CHECKPOINT, "no checkpoint is named '" + name + "'"));
    }

    void add(SimulatedDomain domain, XmlElement xml) {
        String now = Long.toString(domain.clock.now().getEpochSecond());
        String name = xml.childText("name").orElse(now);
        Rules.require(!byName.containsKey(name), "the checkpoint '" + name + "' exists already");
        List<BackupDisk> disks = BackupDisk.allOf(domain.xml(false));
        if (xml.child("disks").isEmpty()) {
            disks.stream()
                    .filter(disk -> !disk.readOnly())
                    .forEach(disk -> xml.ensure("disks").add("disk").setAttribute("name", disk.target()));
        }
        for (String target : Checkpoint.of(xml).disks()) {
            Rules.require(
                    disks.stream().anyMatch(disk -> disk.target().equals(target) && disk.tracksChanges()),
                    ErrorCode.CONFIG_UNSUPPORTED,
                    "the disk '" + target + "' cannot hold a checkpoint");
        }
        xml.ensure("name").setText(name);
        xml.ensure("creationTime").setText(now);
        setParent(xml, byName.keySet().stream().reduce("", (earlier, later) -> later));
        byName.put(name, xml);
    }

    private void delete(Checkpoint doomed, boolean withChildren) {
        if (withChildren) {
            doomed.descendants(byName.values().stream().map(Checkpoint::of).toList())
                    .forEach(descendant -> byName.remove(descendant.name()));
        }
        byName.remove(doomed.name());
        byName.values().stream()
                .filter(xml -> Checkpoint.of(xml).parent().equals(doomed.name()))
                .forEach(xml -> setParent(xml, doomed.parent()));
    }

    private static void setParent(XmlElement checkpoint, String parent) {
        checkpoint.removeChildren("parent");
        if (!parent.isEmpty()) {
            checkpoint.add("parent").add("name").setText(parent);
        }
    }
}
