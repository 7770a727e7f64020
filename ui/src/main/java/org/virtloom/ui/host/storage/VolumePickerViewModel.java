package org.virtloom.ui.host.storage;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;

/** The picker's choice of pool and volume. */
final class VolumePickerViewModel {
    private final PoolsViewModel pools;
    private final VolumesViewModel volumes;
    private final Field pool = new Field("picker-pool", Messages.get("disks.pool"), Field.Kind.CHOICE, "");
    private final Command choose;

    VolumePickerViewModel(HostScope scope, String filter, Consumer<VolumePicker.Picked> picked) {
        pools = new PoolsViewModel(scope);
        volumes = new VolumesViewModel(pools);
        pools.table().rows().subscribe(all -> {
            pool.offer(all.stream().map(each -> Field.Choice.of(each.name())).toList());
            if (!pool.isOn()) {
                all.stream()
                        .min(Comparator.comparing(
                                        (PoolDetails each) -> !each.state().active())
                                .thenComparing(each -> !each.name().equals("default")))
                        .ifPresent(first -> pool.value().set(first.name()));
            }
        });
        pool.value().subscribe((before, name) -> pools.table().select(name));
        pools.table().selected().subscribe((before, after) -> {
            if (!before.map(PoolDetails::uuid).equals(after.map(PoolDetails::uuid))) {
                volumes.table().filter().set(filter);
            }
        });
        choose = volumes.table()
                .onSelected(
                        "choose-volume",
                        Messages.get("storage.choose"),
                        row -> "",
                        row -> volumes.activePool()
                                .ifPresent(from -> scope.read(
                                        Text.of("storage.pickerTitle"),
                                        StorageQueries.volume(
                                                from.name(), row.volume().name()),
                                        volume -> picked.accept(new VolumePicker.Picked(from.pool(), volume)))));
        volumes.table().opening(choose).action(ItemsViewModel.Look.REFRESH, pools.refresh());
    }

    Field pool() {
        return pool;
    }

    ItemsViewModel<VolumeRow> volumes() {
        return volumes.table();
    }

    ObservableValue<Optional<Blank>> blank() {
        return pools.table().blank();
    }

    Command choose() {
        return choose;
    }
}
