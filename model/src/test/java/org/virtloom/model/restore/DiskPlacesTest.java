package org.virtloom.model.restore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.storage.Pool;

@Tag("backups")
class DiskPlacesTest {
    private static final Pool BACKUPS = new Pool("backups", "dir", "/backups", 0);
    private static final Pool DEFAULT = new Pool("default", "dir", "/images", 0);
    private static final Pool FAST = new Pool("fast", "dir", "/fast", 0);

    @Test
    void aDiskGoesToTheDefaultPoolEvenIfItsBackupIsThere() {
        assertThat(DiskPlaces.usualPool(List.of(BACKUPS, DEFAULT, FAST), "/images"))
                .contains(DEFAULT);
    }

    @Test
    void withoutADefaultPoolItAvoidsTheBackups() {
        assertThat(DiskPlaces.usualPool(List.of(BACKUPS, FAST), "/backups")).contains(FAST);
    }
}
