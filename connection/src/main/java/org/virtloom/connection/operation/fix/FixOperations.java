package org.virtloom.connection.operation.fix;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.connection.api.creation.HostOffers;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.backup.DeleteCheckpoint;
import org.virtloom.connection.operation.edit.EditMachine;
import org.virtloom.connection.operation.hostobject.ChangeObject;
import org.virtloom.connection.operation.network.CreateNetwork;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.operation.power.ShutDownMachine;
import org.virtloom.connection.operation.snapshot.DeleteSnapshot;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Fix;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.edit.Scope;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Finds the operations that apply a {@link Fix}, from the host's current state. There are none if it is already fixed.
 *
 * @param host the machine's, or for a network or pool the one that has it
 */
public record FixOperations(Host host, Domain machine) {
    /** Whether the fix applies to the host that will run the machine, which in a migration is the destination. */
    public static boolean concernsHost(Fix.Change change) {
        return change == Fix.Change.START_NETWORK
                || change == Fix.Change.CREATE_DEFAULT_NETWORK
                || change == Fix.Change.START_POOL;
    }

    /** The operations must run in this order, each after the previous one has succeeded. */
    public HostQuery<List<Operation<?, ?>>> of(Fix.Change change, Fix fix) {
        return switch (change) {
            case START_NETWORK ->
                driver -> new Networks(driver)
                        .list()
                        .thenApply(all -> starting(
                                fix,
                                all.stream()
                                        .filter(network -> !network.state().active())
                                        .map(VirtualNetwork::object)));
            case CREATE_DEFAULT_NETWORK ->
                driver -> new Networks(driver)
                        .list()
                        .thenCompose(new HostOffers(driver)::defaultNetwork)
                        .thenApply(missing -> missing.stream()
                                .<Operation<?, ?>>map(network -> new CreateNetwork(host, network, true, true))
                                .toList());
            case START_POOL ->
                driver -> new Pools(driver)
                        .list()
                        .thenApply(all -> starting(
                                fix,
                                all.stream()
                                        .filter(pool -> !pool.state().active())
                                        .map(PoolDetails::object)));
            case START -> power(LifecycleAction.START);
            case FORCE_OFF -> power(LifecycleAction.FORCE_OFF);
            case RESUME -> power(LifecycleAction.RESUME);
            case WAKE -> power(LifecycleAction.WAKE);
            case DISCARD_SAVED_STATE -> power(LifecycleAction.DISCARD_SAVED_STATE);
            case DISABLE_AUTOSTART -> power(LifecycleAction.DISABLE_AUTOSTART);
            case SHUT_DOWN -> HostQuery.of(List.of(new ShutDownMachine(host, machine, false)));
            case START_AND_SHUT_DOWN ->
                HostQuery.of(List.of(
                        new ChangePower(host, machine, LifecycleAction.START),
                        new ShutDownMachine(host, machine, false)));
            case EJECT ->
                edit(Text.of("disks.ejectJob", fix.subject()), Scope.BOTH, setDisk(fix, DeviceSetting.MEDIUM, ""))
                        .map(List::of);
            case REMOVE_DEVICE ->
                edit(Text.of("devices.removeTitle", fix.subject()), Scope.BOTH, Mutation.removeDevice(fix.value()))
                        .map(List::of);
            case SAFE_CACHE ->
                edit(fix.label(), Scope.SAVED, setDisk(fix, DeviceSetting.CACHE, "none"))
                        .map(edit -> List.of(edit, new ShutDownMachine(host, machine, true)));
            case USE_CPU ->
                edit(fix.label(), Scope.SAVED, domain -> useCpu(domain, XmlParser.parseTrusted(fix.value())))
                        .map(edit -> machine.state().isActive()
                                ? List.of(edit, new ShutDownMachine(host, machine, true))
                                : List.of(edit));
            case FORGET_SNAPSHOTS ->
                driver -> new Snapshots(driver).advice(machine).thenApply(advice -> forgetting(advice.tree()));
            case DELETE_CHECKPOINTS ->
                driver -> new Checkpoints(driver).list(machine).thenApply(this::deleting);
        };
    }

    private List<Operation<?, ?>> starting(Fix fix, Stream<HostObject> stopped) {
        return stopped.filter(object -> object.name().equals(fix.subject()))
                .<Operation<?, ?>>map(object -> new ChangeObject(host, object, ObjectAction.START))
                .toList();
    }

    private HostQuery<List<Operation<?, ?>>> power(LifecycleAction action) {
        return HostQuery.of(List.of(new ChangePower(host, machine, action)));
    }

    private HostQuery<Operation<?, ?>> edit(Text title, Scope scope, Mutation mutation) {
        return driver -> new Editing(driver)
                .read(machine, true)
                .thenApply(seen -> new EditMachine(
                        host, machine, title, seen, documents -> EditPlan.of(documents, scope, mutation)));
    }

    // The topology and the NUMA cells stay. A cache that is passed through needs the host's own CPU.
    private static void useCpu(XmlElement domain, XmlElement common) {
        XmlElement cpu = domain.ensure("cpu");
        cpu.removeChildren("model", "vendor", "feature", "cache", "maxphysaddr");
        Stream.of("migratable", "check", "deprecated_features").forEach(cpu::removeAttribute);
        cpu.setAttribute("mode", "custom");
        cpu.setAttribute("match", "exact");
        Stream.of("model", "feature")
                .flatMap(name -> common.children(name).stream())
                .forEach(cpu::addCopy);
    }

    private static Mutation setDisk(Fix fix, DeviceSetting setting, String value) {
        return domain -> Device.allOf(domain).stream()
                .filter(device ->
                        device.kind() == DeviceKind.DISK && device.summary().equals(fix.subject()))
                .forEach(disk -> setting.write(disk.xml(), value));
    }

    private List<Operation<?, ?>> forgetting(SnapshotTree tree) {
        return tree.all().stream()
                .filter(snapshot -> tree.parent(snapshot).isEmpty())
                .<Operation<?, ?>>map(root -> new DeleteSnapshot(host, machine, Deletion.of(tree, root, true, true)))
                .toList();
    }

    // Delete children first, so that no deletion changes a checkpoint that is still to be deleted.
    private List<Operation<?, ?>> deleting(List<Checkpoint> parentsFirst) {
        List<Operation<?, ?>> deletions = new ArrayList<>();
        parentsFirst.forEach(checkpoint -> deletions.add(
                0, new DeleteCheckpoint(host, machine, checkpoint, new Checkpoint.Removal(false, false))));
        return deletions;
    }
}
