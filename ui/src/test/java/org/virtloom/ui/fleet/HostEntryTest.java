package org.virtloom.ui.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.settings.SavedConnection;

class HostEntryTest {
    @ParameterizedTest
    @CsvSource({
        "qemu+ssh://root@hail.invalid/system, hail.invalid",
        "qemu+ssh://hail.invalid:2201/system, hail.invalid:2201",
        "qemu+tcp://hail.invalid:16510/session, hail.invalid:16510 (user)",
        "qemu+tls://[2001:db8::1]:16515/system, [2001:db8::1]:16515"
    })
    void anUnnamedHostIsToldApartByItsPort(String target, String name) throws InputException {
        HostEntry entry = new HostEntry(
                new SavedConnection(target, "", false, false),
                HostEntry.Origin.SAVED,
                false,
                Optional.of(LibvirtUri.parse(target)),
                "");

        assertThat(entry.name()).isEqualTo(name);
    }
}
