package org.virtloom.model.network;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * Forwards host ports to a guest with user-mode networking, by means of passt.
 *
 * @param address where the host listens; empty for everywhere
 * @param first 0 stands for all ports
 */
public record PortForward(String protocol, String address, int first, int last, int guestPort) {
    public static final String LOOPBACK = "127.0.0.1";

    public static PortForward of(String protocol, String address, int hostPort, int guestPort) {
        return new PortForward(protocol, address, hostPort, hostPort, guestPort);
    }

    public static List<PortForward> allOf(XmlElement nic) {
        return nic.children("portForward").stream()
                .flatMap(group -> ranges(group).isEmpty()
                        ? Stream.of(read(group, XmlParser.newElement("range")))
                        : ranges(group).stream().map(range -> read(group, range)))
                .toList();
    }

    public static List<PortForward> allIn(XmlElement domain) {
        return Device.allOf(domain).stream()
                .flatMap(device -> allOf(device.xml()).stream())
                .toList();
    }

    public static boolean isPossibleOn(Device nic) {
        return nic.kind() == DeviceKind.INTERFACE
                && (nic.get("@type").equals("user") || nic.get("backend/@type").equals("passt"));
    }

    /** libvirt cannot forward ports with QEMU's own user-mode network, so the interface is changed to passt. */
    public void addTo(XmlElement nic) {
        nic.ensure("backend").setAttribute("type", "passt");
        XmlElement group = nic.add("portForward");
        group.setAttribute("proto", protocol);
        new XmlPath("@address").set(group, address);
        XmlElement range = group.add("range");
        range.setAttribute("start", Integer.toString(first));
        new XmlPath("@end").set(range, last == first ? "" : Integer.toString(last));
        range.setAttribute("to", Integer.toString(guestPort));
    }

    public void removeFrom(XmlElement nic) {
        for (XmlElement group : nic.children("portForward")) {
            List<XmlElement> own = ranges(group).stream()
                    .filter(range -> read(group, range).equals(this))
                    .toList();
            own.forEach(XmlElement::remove);
            // A group without ranges would forward every port.
            if (ranges(group).isEmpty()
                    && (!own.isEmpty()
                            || read(group, XmlParser.newElement("range")).equals(this))) {
                group.remove();
            }
        }
    }

    /** Whether both would listen on one port of the host. */
    public boolean clashesWith(PortForward other) {
        boolean sameAddress =
                isEverywhere() || other.isEverywhere() || Ip.read(address).equals(Ip.read(other.address));
        return protocol.equals(other.protocol)
                && sameAddress
                && (first == 0 || other.first == 0 || (first <= other.last && other.first <= last));
    }

    public Text words() {
        String name = protocol.toUpperCase(Locale.ROOT);
        String place = address.isEmpty() ? "*" : address.contains(":") ? "[" + address + "]" : address;
        return first == 0
                ? Text.of("interfaces.forward.all", name, place)
                : Text.of("interfaces.forward.words", name, place, span(first), span(guestPort));
    }

    private boolean isEverywhere() {
        return Ip.read(address).filter(ip -> ip.number().signum() != 0).isEmpty();
    }

    private String span(int start) {
        return first == last ? Integer.toString(start) : start + "–" + (start + last - first);
    }

    private static List<XmlElement> ranges(XmlElement group) {
        return group.children("range").stream()
                .filter(range -> !range.attribute("exclude").equals(Optional.of("yes")))
                .toList();
    }

    private static PortForward read(XmlElement group, XmlElement range) {
        int start = number(range, "start", 0);
        return new PortForward(
                group.attribute("proto").orElse("tcp"),
                group.attribute("address").orElse(""),
                start,
                number(range, "end", start),
                number(range, "to", start));
    }

    private static int number(XmlElement range, String name, int absent) {
        return range.attribute(name)
                .flatMap(XmlNumbers::whole)
                .map(Long::intValue)
                .orElse(absent);
    }
}
