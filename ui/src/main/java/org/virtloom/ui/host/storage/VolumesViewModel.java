package org.virtloom.ui.host.storage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.MovedMachines;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;

/** The volumes of the selected pool. A pool may hold thousands, so names show at once and the rest follows. */
public final class VolumesViewModel {
    /** More than a screen holds. */
    private static final int FIRST_ROWS = 60;

    /** Caches the users of each path, which are slow to compute for thousands of volumes. */
    private record Usage(StorageMap storage, Map<String, List<ImageUse>> byPath) {}

    private final PoolsViewModel pools;
    private final HostScope scope;
    private final ItemsViewModel<VolumeRow> table;
    private final Loader<HostObject, List<Volume>> names;
    private final Loader<HostObject, List<Volume>> firstDetails;
    private final Loader<HostObject, List<Volume>> details;
    private final Loader<HostObject, Usage> users;
    private final VolumeForms forms;
    private final TransferForms transfers;
    private Function<Volume, Optional<MachineViewModel>> leavers = volume -> Optional.empty();

    public VolumesViewModel(PoolsViewModel pools) {
        this.pools = pools;
        scope = pools.scope();
        table = new ItemsViewModel<VolumeRow>(
                        "volumes", scope, row -> row.volume().name())
                .column(Messages.get("resources.name"), 300, row -> row.volume().name())
                .column(
                        Messages.get("storage.formatColumn"),
                        75,
                        row -> row.volume().format())
                .column(ItemsViewModel.Column.bytes(
                        Messages.get("storage.capacity"),
                        row -> row.described() ? row.volume().size().capacity() : Double.NaN))
                .column(ItemsViewModel.Column.bytes(
                        Messages.get("storage.allocation"),
                        row -> row.described() ? row.volume().size().allocation() : Double.NaN))
                .column(
                        Messages.get("storage.backing"),
                        170,
                        row -> HostPaths.fileName(row.volume().backing()))
                .column(Messages.get("storage.usedBy"), 240, VolumeRow::usedBy);
        forms = new VolumeForms(scope, pools.table(), table);
        transfers = new TransferForms(scope, table);
        names = scope.loader(
                pool -> activePool().map(StorageQueries::volumeNames).orElseGet(() -> HostQuery.of(List.of())));
        firstDetails = scope.loader(pool ->
                StorageQueries.details(listed(names).stream().limit(FIRST_ROWS).toList()));
        details = scope.loader(pool -> StorageQueries.details(listed(names)));
        users = scope.loader(pool ->
                StorageQueries.usage(listed(details)).map(storage -> new Usage(storage, storage.usersByPath())));
        scope.chain(names, firstDetails);
        scope.chain(firstDetails, details);
        scope.chain(details, users);
        Stream.of(names, firstDetails, details, users)
                .forEach(reading -> reading.changed().listen(this::show));
        pools.table().selected().subscribe((before, after) -> {
            if (!before.map(PoolDetails::uuid).equals(after.map(PoolDetails::uuid))) {
                table.select("");
                table.filter().set("");
                read();
            }
        });
        pools.read().listen(this::read);
        scope.machinesRevision().subscribe((before, after) -> users.value().ifPresent(unused -> users.reload()));
        table.action(
                        ItemsViewModel.Look.ADD,
                        table.change(
                                "new-volume",
                                Messages.get("storage.newVolume"),
                                this::creationObstacle,
                                () -> activePool().ifPresent(forms::create)))
                .action(
                        ItemsViewModel.Look.UPLOAD,
                        table.change(
                                "upload",
                                Messages.get("storage.upload"),
                                () -> creationObstacle().isEmpty()
                                        ? unlessPoolCan(VolumeAction.TRANSFER)
                                        : creationObstacle(),
                                () -> activePool().ifPresent(transfers::upload)));
        show();
    }

    /** Adds what the Storage page has and the picker lacks. */
    public VolumesViewModel withManagement(MovedMachines moves) {
        leavers = volume -> moves.formerUserOf(scope.host(), volume);
        return withActions(
                table.changeSelected(
                        "download",
                        Messages.get("storage.download"),
                        needing(VolumeAction.TRANSFER, row -> ""),
                        row -> transfers.download(row, writers(row))),
                table.changeSelected(
                        "delete-volume",
                        Messages.get("resources.delete"),
                        needing(VolumeAction.DELETE, VolumesViewModel::unlessUnused),
                        forms::delete),
                table.changeSelected("clone-volume", Messages.get("storage.clone"), this::cloneObstacle, forms::copy),
                table.changeSelected(
                        "grow-volume",
                        Messages.get("storage.grow"),
                        needing(VolumeAction.GROW, this::growthObstacle),
                        forms::grow),
                table.changeSelected(
                        "wipe-volume",
                        Messages.get("storage.wipe"),
                        needing(VolumeAction.WIPE, VolumesViewModel::unlessUnused),
                        forms::wipe));
    }

    public ItemsViewModel<VolumeRow> table() {
        return table;
    }

    Optional<PoolDetails> activePool() {
        return pools.table().selected().getValue().filter(pool -> pool.state().active());
    }

    private VolumesViewModel withActions(Command download, Command delete, Command... more) {
        table.action(ItemsViewModel.Look.DOWNLOAD, download).action(ItemsViewModel.Look.DELETE, delete);
        Stream.of(more).forEach(command -> table.action(ItemsViewModel.Look.MORE, command));
        return this;
    }

    private static List<Volume> listed(Loader<?, List<Volume>> loader) {
        return loader.value().orElse(List.of());
    }

    private void read() {
        scope.refresh(names, activePool().map(PoolDetails::object));
    }

    private List<String> writers(VolumeRow row) {
        Set<UUID> running = scope.host().machines().stream()
                .map(MachineViewModel::domain)
                .filter(domain -> domain.state().isActive())
                .map(Domain::uuid)
                .collect(Collectors.toSet());
        return users.value()
                .map(usage -> usage.storage().writersOf(row.volume(), running))
                .orElse(List.of());
    }

    private void show() {
        Map<String, Volume> described = new HashMap<>();
        Stream.of(details, firstDetails)
                .forEach(reading -> listed(reading).forEach(volume -> described.put(volume.name(), volume)));
        Map<String, List<String>> overlays = listed(details).stream()
                .collect(Collectors.groupingBy(Volume::backing, Collectors.mapping(Volume::name, Collectors.toList())));
        List<VolumeRow> rows = listed(names).stream()
                .map(listed -> {
                    Volume volume = described.getOrDefault(listed.name(), listed);
                    return new VolumeRow(
                            volume,
                            described.containsKey(volume.name()),
                            users.value().map(known -> known.byPath().getOrDefault(volume.path(), List.of())),
                            overlays.getOrDefault(volume.path(), List.of()),
                            leavers.apply(volume));
                })
                .toList();
        table.show(rows, blank(), Messages.get("storage.noVolumes"));
    }

    private Optional<Blank> blank() {
        Optional<PoolDetails> pool = pools.table().selected().getValue();
        if (pool.isEmpty()) {
            return Optional.of(Blank.of(
                    Blank.Kind.OFFLINE,
                    Messages.get("storage.noPool"),
                    Messages.get("storage.noPoolText"),
                    pools.create()));
        }
        return activePool().isPresent()
                ? scope.blank(names, Content.VOLUMES)
                : Optional.of(Blank.of(
                        Blank.Kind.OFFLINE,
                        Messages.get("storage.poolStopped", pool.get().name()),
                        Messages.get("storage.poolStoppedText"),
                        pools.start()));
    }

    private String creationObstacle() {
        return activePool().filter(PoolDetails::takesNewVolumes).isPresent()
                ? ""
                : Messages.get("storage.noNewVolumes");
    }

    private String unlessPoolCan(VolumeAction action) {
        return activePool().filter(pool -> !pool.pool().can(action)).isPresent()
                ? Messages.get("storage.notInThisPool")
                : "";
    }

    private Function<VolumeRow, String> needing(VolumeAction action, Function<VolumeRow, String> otherObstacle) {
        return row -> unlessPoolCan(action).isEmpty() ? otherObstacle.apply(row) : unlessPoolCan(action);
    }

    private String cloneObstacle(VolumeRow row) {
        return forms.cloneTargets(row.volume()).isEmpty() ? Messages.get("storage.noCloneTarget") : unlessStill(row);
    }

    private static String unlessUnused(VolumeRow row) {
        return row.dependants().isEmpty() ? "" : Messages.get("storage.neededBy", Listing.of(row.dependants()));
    }

    private String unlessStill(VolumeRow row) {
        if (row.users().isEmpty() || !row.described()) {
            return Messages.get("storage.stillReading");
        }
        List<String> writers = writers(row);
        return writers.isEmpty() ? "" : Messages.get("storage.writtenBy", Listing.of(writers));
    }

    private String growthObstacle(VolumeRow row) {
        List<String> writers = writers(row);
        if (!writers.isEmpty()) {
            return Messages.get("storage.growLive", Listing.of(writers));
        }
        return row.overlays().isEmpty()
                ? unlessStill(row)
                : Messages.get("storage.neededBy", Listing.of(row.overlays()));
    }
}
