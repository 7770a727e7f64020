package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;

/** The events that the guest's kernel receives from one input device, in the codes of linux/input-event-codes.h. */
public final class GuestInput {
    private static final int EVENT_BYTES = 24;
    private static final int KEY = 1;
    private static final int LAST_AXIS_TYPE = 3;

    private final LabGuest guest;
    private final String file = "/tmp/" + UUID.randomUUID();

    /** Starts to listen to the device whose name has these words. */
    public GuestInput(LabGuest guest, String name) {
        this.guest = guest;
        guest.shell(
                "(exec </dev/input/$(grep -l '%s' /sys/class/input/event*/device/name | cut -d/ -f5) 3<&0; cat <&3 >%s &)"
                        .formatted(name, file));
    }

    /**
     * Such as {@code +30 -30} for a key, {@code rel8=1} and {@code abs0=512}. The repeats of a held key are left out.
     */
    public List<String> events() {
        ByteBuffer heard = ByteBuffer.wrap(
                        HexFormat.of().parseHex(guest.shell("xxd -p " + file).replaceAll("\\s", "")))
                .order(ByteOrder.LITTLE_ENDIAN);
        List<String> events = new ArrayList<>();
        for (int at = 0; at + EVENT_BYTES <= heard.limit(); at += EVENT_BYTES) {
            int type = heard.getShort(at + 16);
            int code = heard.getShort(at + 18);
            int value = heard.getInt(at + 20);
            if (type == KEY && value < 2) {
                events.add((value == 1 ? "+" : "-") + code);
            } else if (type > KEY && type <= LAST_AXIS_TYPE) {
                events.add((type == LAST_AXIS_TYPE ? "abs" : "rel") + code + "=" + value);
            }
        }
        return events;
    }

    /** Waits until these are the last events. */
    public void await(String last) {
        Waits.eventually(() -> assertThat(" " + String.join(" ", events())).endsWith(" " + last));
    }
}
