package org.virtloom.ui.host.storage;

import java.util.List;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.hostobject.ChangeObject;
import org.virtloom.connection.operation.storage.ChangePool;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectCommands;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/** A host's pools, and what can be done with them. */
public final class PoolsViewModel {
    private static final double NEARLY_FULL = 0.9;
    private static final String TEMPLATE = """
            <pool type='dir'>
              <name>new-pool</name>
              <target>
                <path>/var/lib/libvirt/new-pool</path>
              </target>
            </pool>
            """;

    private final HostScope scope;
    private final Loader<HostViewModel, List<PoolDetails>> reading;
    private final ItemsViewModel<PoolDetails> table;
    private final ObjectCommands<PoolDetails> commands;

    public PoolsViewModel(HostScope scope) {
        this.scope = scope;
        reading = scope.reading(StorageQueries.pools());
        table = new ItemsViewModel<>("pools", scope, PoolDetails::name)
                .selectingFirst()
                .column(Messages.get("resources.name"), 150, PoolDetails::name)
                .column(ObjectStateText.stateColumn(PoolDetails::state))
                .column(Messages.get("storage.type"), 75, pool -> pool.pool().type())
                .column(Messages.get("storage.location"), 270, PoolsViewModel::location)
                .column(ItemsViewModel.Column.text(Messages.get("storage.usage"), 215, PoolsViewModel::usage)
                        .withBar(PoolDetails::usedShare)
                        .toned(pool -> pool.usedShare() > NEARLY_FULL ? Tone.WARNING : Tone.NEUTRAL))
                .column(ItemsViewModel.Column.bytes(
                        Messages.get("storage.free"),
                        pool -> Double.isNaN(pool.usedShare())
                                ? Double.NaN
                                : pool.pool().availableBytes()))
                .column(ObjectStateText.autostartColumn(PoolDetails::state));
        table.follow(reading, Content.POOLS, Messages.get("storage.noPools"));
        commands = new ObjectCommands<>(scope, table, "pool", PoolDetails::object, PoolDetails::state);
        addActions();
    }

    public ItemsViewModel<PoolDetails> table() {
        return table;
    }

    HostScope scope() {
        return scope;
    }

    /** Fires after each reading of the pools. */
    Signal read() {
        return reading.changed();
    }

    Command create() {
        return table.change("new-pool", Messages.get("storage.newPool"), () -> "", this::openNewPool);
    }

    Command start() {
        return commands.start();
    }

    Command refresh() {
        return table.changeSelected(
                "refresh-pool",
                Messages.get("storage.refresh"),
                pool -> pool.state().unlessActive().toString(),
                pool -> scope.run(change(pool, ChangePool.Action.REFRESH)));
    }

    private void addActions() {
        table.action(ItemsViewModel.Look.ADD, create())
                .action(ItemsViewModel.Look.START, start())
                .action(ItemsViewModel.Look.STOP, commands.stop())
                .action(ItemsViewModel.Look.REFRESH, refresh())
                .action(
                        ItemsViewModel.Look.XML,
                        commands.xml(pool -> pool.state().active() ? Messages.get("storage.xmlNote") : ""))
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected("delete-pool", Messages.get("resources.delete"), pool -> "", this::delete))
                .action(ItemsViewModel.Look.MORE, commands.toggleAutostart())
                .action(
                        ItemsViewModel.Look.MORE,
                        table.changeSelected(
                                "build-pool",
                                Messages.get("storage.build"),
                                pool -> pool.state().unlessStopped().toString(),
                                this::build))
                .action(ItemsViewModel.Look.MORE, commands.define(HostObject.Kind.POOL, () -> TEMPLATE));
    }

    private boolean isTaken(String name) {
        return table.all().stream().anyMatch(pool -> pool.name().equals(name));
    }

    private void openNewPool() {
        NewPoolForm.open(scope, this::isTaken, table::select);
    }

    private void build(PoolDetails pool) {
        scope.confirm(
                change(pool, ChangePool.Action.BUILD),
                Messages.get("storage.buildQuestion", pool.source()),
                Text.NONE,
                Messages.get("storage.format"));
    }

    private void delete(PoolDetails pool) {
        Field storage = Inputs.flag("storage-too", Messages.get("storage.storageToo", location(pool)), false)
                .shownWhen(new SimpleBooleanProperty(pool.hasRemovableStorage()));
        scope.prompts()
                .fill(new FormViewModel(
                                ObjectAction.DELETE.title(pool.object()).toString(),
                                Messages.get("storage.deletePoolText"),
                                Messages.get("resources.deleteButton"),
                                List.of(storage),
                                () -> scope.submit(
                                        storage.isOn()
                                                ? change(pool, ChangePool.Action.DELETE_WITH_STORAGE)
                                                : new ChangeObject(
                                                        scope.connection(), pool.object(), ObjectAction.DELETE),
                                        Accepted.NONE))
                        .destructive());
    }

    private ChangePool change(PoolDetails pool, ChangePool.Action action) {
        return new ChangePool(scope.connection(), pool.object(), action);
    }

    private static String location(PoolDetails pool) {
        return pool.source().isEmpty() ? pool.pool().path() : pool.source();
    }

    private static String usage(PoolDetails pool) {
        return Double.isNaN(pool.usedShare())
                ? Units.noData()
                : Messages.get("common.partOf", Units.bytes((double) pool.allocation()), Units.bytes((double)
                        pool.capacity()));
    }
}
