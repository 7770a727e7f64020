package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

/** Keeps a guest appending random data to its disk, with a copy in its memory to check the disk against. */
public final class GuestWriter {
    private static final String APPEND = "dd if=/dev/urandom of=/tmp/new bs=16k count=%d 2>/dev/null;"
            + " dd if=/tmp/new of=/dev/vda bs=16k seek=$(($(wc -c </tmp/all) / 16384)) oflag=direct 2>/dev/null;"
            + " cat /tmp/new >>/tmp/all";

    private final LabGuest guest;

    private GuestWriter(LabGuest guest) {
        this.guest = guest;
    }

    /** Writes 8 MiB, and then goes on slowly. No block is written twice, so a lost write stays lost. */
    public static GuestWriter start(LabGuest guest) {
        guest.shell(": >/tmp/all; " + APPEND.formatted(512));
        GuestWriter writer = new GuestWriter(guest);
        writer.resume();
        return writer;
    }

    /** Waits for another write, and compares all that was written with what the disk holds. */
    public void assertIntact() {
        guest.shell("size=$(wc -c </tmp/all); while [ $(wc -c </tmp/all) = $size ]; do usleep 50000; done");
        guest.shell("rm /tmp/go; while [ -e /tmp/writing ]; do usleep 50000; done");
        assertThat(
                        guest.shell(
                                "dd if=/dev/vda bs=16k count=$(($(wc -c </tmp/all) / 16384)) iflag=direct 2>/dev/null | md5sum"))
                .isEqualTo(guest.shell("md5sum </tmp/all"));
        resume();
    }

    private void resume() {
        guest.shell(
                "touch /tmp/go /tmp/writing; ((while [ -e /tmp/go ]; do %s; usleep 200000; done; rm /tmp/writing) &)"
                        .formatted(APPEND.formatted(1)));
    }
}
