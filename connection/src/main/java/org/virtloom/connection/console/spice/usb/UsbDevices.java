package org.virtloom.connection.console.spice.usb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.console.UsbDevice;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Text;

/** This computer's USB devices, as Linux lists them. */
public record UsbDevices(Environment environment) {
    private static final Logger LOG = LoggerFactory.getLogger(UsbDevices.class);
    private static final String HUB = "09";

    /** Why no device can be redirected from this computer; empty when one can. */
    public Text obstacle() {
        if (!Files.isDirectory(folder())) {
            return Text.of("sharing.usb.noList");
        }
        return environment.program("usbredirect").isEmpty() ? Text.of("sharing.usb.noProgram") : Text.NONE;
    }

    /** All devices except hubs. */
    public List<UsbDevice> list() {
        try (Stream<Path> entries = Files.list(folder())) {
            return entries.flatMap(entry -> read(entry).stream())
                    .sorted(Comparator.comparing(UsbDevice::name)
                            .thenComparing(UsbDevice::bus)
                            .thenComparing(UsbDevice::number))
                    .toList();
        } catch (IOException e) {
            LOG.debug("There is no list of USB devices", e);
            return List.of();
        }
    }

    /** The usbredirect command for a device, without the address. Throws if the redirection cannot work. */
    List<String> command(UsbDevice device) {
        Path program = environment
                .program("usbredirect")
                .orElseThrow(() -> new ExplainedException(Text.of("sharing.usb.noProgram"), ""));
        List<UsbDevice> present = list();
        if (!present.contains(device)) {
            throw new ExplainedException(Text.of("sharing.usb.unplugged", device.name()), "");
        }
        Path node = environment
                .systemRoot()
                .resolve(String.format(Locale.ROOT, "dev/bus/usb/%03d/%03d", device.bus(), device.number()));
        if (!Files.isWritable(node)) {
            throw new ExplainedException(Text.of("sharing.usb.noRights", device.name(), node), "");
        }
        // Older versions of the program know a device only by its vendor and product.
        boolean hasTwin =
                present.stream().filter(other -> other.id().equals(device.id())).count() > 1;
        return List.of(program.toString(), "--device", hasTwin ? device.bus() + "-" + device.number() : device.id());
    }

    private Path folder() {
        return environment.systemRoot().resolve("sys/bus/usb/devices");
    }

    private static Optional<UsbDevice> read(Path entry) {
        String id = value(entry, "idVendor") + ":" + value(entry, "idProduct");
        String bus = value(entry, "busnum");
        String number = value(entry, "devnum");
        if (!(id + " " + bus + " " + number).matches("\\p{XDigit}{4}:\\p{XDigit}{4} \\d{1,3} \\d{1,3}")
                || value(entry, "bDeviceClass").equals(HUB)) {
            return Optional.empty();
        }
        String name = (value(entry, "manufacturer") + " " + value(entry, "product")).strip();
        return Optional.of(
                new UsbDevice(Integer.parseInt(bus), Integer.parseInt(number), id, name.isEmpty() ? id : name));
    }

    // These strings come from the device itself, so they may contain any characters.
    private static String value(Path entry, String name) {
        try {
            return new String(Files.readAllBytes(entry.resolve(name)), UTF_8)
                    .replaceAll("\\p{Cntrl}", " ")
                    .strip();
        } catch (IOException absent) {
            return "";
        }
    }
}
