package org.virtloom.model.storage;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Where a pool's storage comes from. What does not apply is empty; an iSCSI target counts as a device. */
public record PoolSource(String host, String folder, String name, List<String> devices) {
    public static final PoolSource NONE = new PoolSource("", "", "", List.of());

    public static PoolSource of(XmlElement source) {
        return new PoolSource(
                source.childAttribute("host", "name").orElse(""),
                source.childAttribute("dir", "path").orElse(""),
                source.childText("name").orElse(""),
                source.children("device").stream()
                        .flatMap(device -> device.attribute("path").stream())
                        .toList());
    }

    public void writeTo(XmlElement source) {
        Matcher withPort = Pattern.compile("([^:]+|\\[.+]):(\\d{1,5})").matcher(host);
        new XmlPath("host/@name")
                .set(source, (withPort.matches() ? withPort.group(1) : host).replaceAll("^\\[|]$", ""));
        if (withPort.matches()) {
            new XmlPath("host/@port").set(source, withPort.group(2));
        }
        new XmlPath("dir/@path").set(source, folder);
        new XmlPath("name").set(source, name);
        devices.forEach(device -> source.add("device").setAttribute("path", device));
    }

    @Override
    public String toString() {
        String what = Stream.concat(Stream.of(folder, name), devices.stream())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
        return host.isEmpty() ? what : host + ":" + what;
    }
}
