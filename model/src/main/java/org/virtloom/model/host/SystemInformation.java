package org.virtloom.model.host;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** The parts of a host's SMBIOS tables that identify the computer. Missing values are empty. */
public record SystemInformation(String product, String serial, String firmware, String processor, String memory) {
    public static SystemInformation of(XmlElement sysinfo) {
        Map<String, Long> modules = sysinfo.children("memory_device").stream()
                .map(module -> entries(module, "size", "type"))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.groupingBy(Function.identity(), TreeMap::new, Collectors.counting()));
        return new SystemInformation(
                part(sysinfo, "system", "manufacturer", "product"),
                part(sysinfo, "system", "serial"),
                part(sysinfo, "bios", "vendor", "version", "date"),
                part(sysinfo, "processor", "version"),
                modules.entrySet().stream()
                        .map(kind -> kind.getValue() + " × " + kind.getKey())
                        .collect(Collectors.joining(", ")));
    }

    private static String part(XmlElement sysinfo, String table, String... names) {
        return sysinfo.child(table).map(found -> entries(found, names)).orElse("");
    }

    private static String entries(XmlElement table, String... names) {
        return Stream.of(names)
                .map(name -> new XmlPath("entry[name=" + name + "]").get(table).strip())
                .filter(text -> !text.isEmpty() && !text.equals("Not Specified"))
                .collect(Collectors.joining(" "));
    }
}
