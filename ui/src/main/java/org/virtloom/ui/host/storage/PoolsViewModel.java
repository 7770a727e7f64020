package org.virtloom.ui.host.storage;

import java.util.List;
import java.util.Set;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostReading;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.host.items.XmlForms;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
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
    private final HostReading<List<PoolDetails>> reading;
    private final ItemsViewModel<PoolDetails> table;

    public PoolsViewModel(HostScope scope) {
        this.scope = scope;
        reading = HostReading.following(scope, driver -> new Pools(driver).list());
        table = new ItemsViewModel<>("pools", scope, PoolDetails::name)
                .selectingFirst()
                .column(Messages.get("resources.name"), 150, PoolDetails::name)
                .column(ObjectStateText.stateColumn(PoolDetails::standing))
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
                .column(ObjectStateText.autostartColumn(PoolDetails::standing));
        table.follow(reading, Messages.get("storage.poolsWord"), Messages.get("storage.noPools"));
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
        return table.changeSelected(
                "start-pool",
                Messages.get("resources.start"),
                pool -> ObjectStateText.unlessStopped(pool.standing()),
                pool -> scope.run(
                        HostJob.of(
                                Messages.get("storage.startPool", pool.name()),
                                Messages.get("resources.started"),
                                "pool-start",
                                "--pool",
                                pool.name()),
                        driver -> new Pools(driver).start(pool)));
    }

    Command refresh() {
        return table.changeSelected(
                "refresh-pool",
                Messages.get("storage.refresh"),
                pool -> ObjectStateText.unlessActive(pool.standing()),
                pool -> scope.run(
                        HostJob.of(
                                Messages.get("storage.refreshPool", pool.name()),
                                Messages.get("storage.refreshed"),
                                "pool-refresh",
                                "--pool",
                                pool.name()),
                        driver -> new Pools(driver).refresh(pool)));
    }

    private void addActions() {
        Command xml = table.onSelected(
                "pool-xml",
                Messages.get("resources.xml"),
                pool -> "",
                pool -> new XmlForms(scope)
                        .edit(
                                pool.name(),
                                Pools.document(pool),
                                "pool-define",
                                pool.standing().active() ? Messages.get("storage.xmlNote") : ""));
        table.opening(xml)
                .action(ItemsViewModel.Look.ADD, create())
                .action(ItemsViewModel.Look.START, start())
                .action(
                        ItemsViewModel.Look.STOP,
                        table.changeSelected(
                                "stop-pool",
                                Messages.get("resources.stop"),
                                pool -> ObjectStateText.unlessActive(pool.standing()),
                                this::stop))
                .action(ItemsViewModel.Look.REFRESH, refresh())
                .action(ItemsViewModel.Look.XML, xml)
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected("delete-pool", Messages.get("resources.delete"), pool -> "", this::delete))
                .action(
                        ItemsViewModel.Look.MORE,
                        table.changeSelected(
                                "pool-autostart",
                                Messages.get("resources.toggleAutostart"),
                                pool -> ObjectStateText.unlessPersistent(pool.standing()),
                                this::toggleAutostart))
                .action(
                        ItemsViewModel.Look.MORE,
                        table.changeSelected(
                                "build-pool",
                                Messages.get("storage.build"),
                                pool -> ObjectStateText.unlessStopped(pool.standing()),
                                this::build))
                .action(
                        ItemsViewModel.Look.MORE,
                        table.change(
                                "define-pool",
                                Messages.get("resources.fromXml"),
                                () -> "",
                                () -> new XmlForms(scope)
                                        .define(
                                                Messages.get("storage.definePool"),
                                                TEMPLATE,
                                                "pool-define",
                                                document -> isTaken(document.childText("name")
                                                        .orElse("")),
                                                (driver, text) -> new Pools(driver).define(text))));
    }

    private boolean isTaken(String name) {
        return table.all().stream().anyMatch(pool -> pool.name().equals(name));
    }

    private void openNewPool() {
        NewPoolForm.open(scope, this::isTaken, table::select);
    }

    private void toggleAutostart(PoolDetails pool) {
        boolean on = !pool.standing().autostart();
        scope.run(
                ObjectStateText.autostartJob("pool", pool.name(), on),
                driver -> new Pools(driver).setAutostart(pool, on));
    }

    private void stop(PoolDetails pool) {
        Runnable stop = () -> scope.run(
                HostJob.of(
                        Messages.get("storage.stopPool", pool.name()),
                        Messages.get("resources.stoppedDone"),
                        "pool-destroy",
                        "--pool",
                        pool.name()),
                driver -> new Pools(driver).stop(pool));
        // Stopping a folder changes nothing on the host. Any other kind is unmounted, deactivated or logged out of.
        if (pool.pool().type().equals("dir") && pool.standing().persistent()) {
            stop.run();
        } else {
            scope.prompts()
                    .confirm(
                            new Prompts.Question(
                                    Messages.get("storage.stopQuestion", pool.name()),
                                    (Messages.get("storage.stopText") + " "
                                                    + (pool.standing().persistent()
                                                            ? ""
                                                            : Messages.get("resources.transientGoes")))
                                            .strip(),
                                    Messages.get("resources.stop")),
                            stop);
        }
    }

    private void build(PoolDetails pool) {
        Runnable build = () -> scope.run(
                HostJob.of(
                        Messages.get("storage.buildPool", pool.name()),
                        Messages.get("storage.built"),
                        "pool-build",
                        "--pool",
                        pool.name()),
                driver -> new Pools(driver).build(pool));
        if (Set.of("dir", "netfs").contains(pool.pool().type())) {
            build.run();
        } else {
            scope.prompts()
                    .confirm(
                            new Prompts.Question(
                                    Messages.get("storage.buildQuestion", pool.source()),
                                    Messages.get("storage.buildText"),
                                    Messages.get("storage.format")),
                            build);
        }
    }

    private void delete(PoolDetails pool) {
        boolean removable = pool.standing().active()
                && pool.standing().persistent()
                && Set.of("dir", "logical", "zfs").contains(pool.pool().type());
        Field storage = Inputs.flag("storage-too", Messages.get("storage.storageToo", location(pool)), false)
                .shownWhen(new SimpleBooleanProperty(removable));
        String title = Messages.get("storage.deletePool", pool.name());
        scope.prompts()
                .fill(new FormViewModel(
                                title,
                                Messages.get("storage.deletePoolText"),
                                Messages.get("resources.deleteButton"),
                                List.of(storage),
                                () -> {
                                    boolean storageToo = storage.isOn();
                                    return scope.start(
                                            new HostJob(title, Messages.get("resources.deleted"), List.of())
                                                    .thenIf(
                                                            pool.standing().active(),
                                                            "pool-destroy",
                                                            "--pool",
                                                            pool.name())
                                                    .thenIf(storageToo, "pool-delete", "--pool", pool.name())
                                                    .thenIf(
                                                            pool.standing().persistent(),
                                                            "pool-undefine",
                                                            "--pool",
                                                            pool.name()),
                                            driver -> new Pools(driver).delete(pool, storageToo));
                                })
                        .destructive());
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
