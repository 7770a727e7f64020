package org.virtloom.model.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

@Tag("activity")
class ThinDiskTest {
    private static final UUID MACHINE = new UUID(0, 1);

    @Test
    void onlyADiskWithLessRoomThanItsCapacityIsThin() {
        Map<String, TypedValue> stats = new HashMap<>();
        add(stats, 0, "/dev/vg/raw", 1000, 1000);
        add(stats, 1, "/dev/vg/qcow2", 95, 100);
        add(stats, 2, "/images/a.qcow2", 300, 300);
        List<ThinDisk> disks = ThinDisk.allIn(MACHINE, new TypedParams(stats)).orElseThrow();
        assertThat(disks).extracting(ThinDisk::isOnDevice).containsExactly(true, false);
        assertThat(disks.get(0).usedShare()).isEqualTo(0.95);
        assertThat(disks.get(1).growthBytes()).isEqualTo(700);
        assertThat(Stream.of("/images", "/images/", "/", "/imag")
                        .filter(path -> disks.get(1).isFileOf(new Pool("p", "dir", path, 0))))
                .containsExactly("/images", "/images/");
    }

    @Test
    void aBusyMachineTellsNothingRatherThanThatAllIsWell() {
        assertThat(ThinDisk.allIn(MACHINE, new TypedParams(Map.of("block.0.name", new TypedValue.Text("vda")))))
                .isEmpty();
    }

    private static void add(Map<String, TypedValue> stats, int index, String path, long written, long room) {
        String prefix = "block." + index + ".";
        stats.put(prefix + "name", new TypedValue.Text("vd" + index));
        stats.put(prefix + "path", new TypedValue.Text(path));
        stats.put(prefix + "capacity", new TypedValue.Uint64(1000));
        stats.put(prefix + "allocation", new TypedValue.Uint64(written));
        stats.put(prefix + "physical", new TypedValue.Uint64(room));
    }
}
