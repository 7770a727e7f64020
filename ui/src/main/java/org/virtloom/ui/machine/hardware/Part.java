package org.virtloom.ui.machine.hardware;

import java.util.List;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Words;

/** A line of the Hardware list. */
sealed interface Part {
    String key();

    /** What a guest has, although its XML lists no device for it. */
    enum Basic implements Part {
        PROCESSOR,
        MEMORY,
        BOOT,
        FIRMWARE,
        INIT;

        boolean suits(GuestKind guest) {
            return switch (this) {
                case PROCESSOR, MEMORY -> true;
                case BOOT -> guest.has(GuestKind.Feature.KERNEL);
                case FIRMWARE -> guest.has(GuestKind.Feature.HARDWARE);
                case INIT -> guest.has(GuestKind.Feature.INIT);
            };
        }

        @Override
        public String key() {
            return Words.of(this);
        }
    }

    /** One device. */
    record OfDevice(DevicePair device) implements Part {
        @Override
        public String key() {
            return device.key();
        }
    }

    /** The row that expands to show the controllers. */
    record Controllers(List<DevicePair> all, boolean open) implements Part {
        static final String KEY = "controllers";

        @Override
        public String key() {
            return KEY;
        }
    }
}
