package org.virtloom.model.setting;

import java.util.Optional;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** Sets a machine's memory, and adjusts the maximum and the values from which libvirt computes the maximum. */
public final class MemorySize {
    private MemorySize() {}

    /** Raises the maximum if needed. Also lowers it, unless it differed from the memory or the machine is running. */
    public static void set(XmlElement domain, long bytes) throws InputException {
        DomainOutline before = DomainOutline.of(domain);
        if (bytes > before.maximumMemoryBytes()
                || (before.memoryBytes() == before.maximumMemoryBytes() && NumaCells.maximumCanFall(domain))) {
            setMaximum(domain, bytes);
        }
        write(domain.ensure("currentMemory"), bytes);
    }

    public static void setMaximum(XmlElement domain, long bytes) throws InputException {
        DomainOutline before = DomainOutline.of(domain);
        if (bytes == before.maximumMemoryBytes()) {
            return;
        }
        Optional<XmlElement> cell = NumaCells.only(domain, new Size(before.maximumMemoryBytes()));
        long modules = modules(domain);
        if (bytes <= modules) {
            throw new InputException(Text.of("edit.belowModules", new Size(modules)));
        }
        cell.ifPresent(only -> {
            only.setAttribute("memory", Long.toString((bytes - modules) >> 10));
            only.setAttribute("unit", "KiB");
        });
        write(domain.ensure("memory"), bytes);
        write(domain.ensure("currentMemory"), Math.min(bytes, before.memoryBytes()));
        // <maxMemory> is the limit for memory hotplug, and libvirt requires it to be at least the memory size.
        domain.child("maxMemory")
                .filter(room -> XmlNumbers.bytes(room, "KiB").orElse(0L) < bytes)
                .ifPresent(room -> write(room, bytes));
    }

    private static long modules(XmlElement domain) {
        return domain.child("devices").stream()
                .flatMap(devices -> devices.children("memory").stream())
                .flatMap(module -> module.child("target", "size").stream())
                .mapToLong(size -> XmlNumbers.bytes(size, "KiB").orElse(0L))
                .sum();
    }

    private static void write(XmlElement size, long bytes) {
        size.setText(Long.toString(bytes >> 10));
        size.setAttribute("unit", "KiB");
    }
}
