package org.virtloom.model.console;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * A domain's {@code <graphics>} device.
 *
 * @param index its position among them, by which libvirt names it
 * @param address where it listens for TCP; empty when it does not
 * @param port 0 when it has none, like {@code tlsPort}
 * @param socket the UNIX socket that it listens on, or empty
 */
public record Graphics(
        int index,
        String type,
        String address,
        int port,
        int tlsPort,
        String socket,
        Optional<String> password,
        boolean openGl) {
    private static final String VNC = "vnc";
    private static final String SPICE = "spice";
    private static final String PASSWORD_LETTERS = "abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789";
    private static final int LONGEST_VNC_PASSWORD = 8;

    /** The display to show: VNC before SPICE, and either before any other kind. */
    public static Optional<Graphics> best(XmlElement domain) {
        List<XmlElement> devices = devices(domain);
        return IntStream.range(0, devices.size())
                .mapToObj(index -> of(index, devices.get(index)))
                .min(Comparator.comparing(graphics -> graphics.isVnc() ? 0 : graphics.isSpice() ? 1 : 2));
    }

    /**
     * Adds a VNC display on the host's loopback address. It gets a password if an existing display is protected.
     */
    public static Mutation addVnc(RandomGenerator random) {
        String password = random.ints(LONGEST_VNC_PASSWORD, 0, PASSWORD_LETTERS.length())
                .mapToObj(index -> PASSWORD_LETTERS.substring(index, index + 1))
                .collect(Collectors.joining());
        return domain -> {
            if (best(domain).filter(Graphics::isVnc).isEmpty()) {
                boolean guarded = devices(domain).stream().anyMatch(Graphics::isGuarded);
                XmlElement added = domain.ensure("devices").addCopy(XmlParser.parse(DeviceKind.GRAPHICS.template()));
                if (guarded) {
                    added.setAttribute("passwd", password);
                }
            }
        };
    }

    /** Whether there is a SPICE display with OpenGL. QEMU does not start if a VNC display is added to that. */
    public static boolean hasSpiceOpenGl(XmlElement domain) {
        return devices(domain).stream().anyMatch(Graphics::isSpiceOpenGl);
    }

    public boolean isVnc() {
        return type.equals(VNC);
    }

    public boolean isSpice() {
        return type.equals(SPICE);
    }

    public boolean isTlsOnly() {
        return port == 0 && tlsPort != 0;
    }

    @Override
    public String toString() {
        return type + " display " + index;
    }

    private static List<XmlElement> devices(XmlElement domain) {
        return domain.child("devices").map(all -> all.children("graphics")).orElse(List.of());
    }

    // A password or no TCP port counts as protection, since any account on the host can reach a loopback port.
    private static boolean isGuarded(XmlElement xml) {
        return xml.attribute("passwd").isPresent()
                || xml.childAttribute("listen", "type")
                        .filter(Set.of("none", "socket")::contains)
                        .isPresent();
    }

    private static Graphics of(int index, XmlElement xml) {
        int port = port(xml, "port");
        int tlsPort = port(xml, "tlsPort");
        String address = xml.childAttribute("listen", "address")
                .or(() -> xml.attribute("listen"))
                .orElse("127.0.0.1");
        return new Graphics(
                index,
                xml.attribute("type").orElse(""),
                port + tlsPort == 0 ? "" : address,
                port,
                tlsPort,
                xml.childAttribute("listen", "socket")
                        .or(() -> xml.attribute("socket"))
                        .orElse(""),
                xml.attribute("passwd"),
                isSpiceOpenGl(xml));
    }

    private static boolean isSpiceOpenGl(XmlElement xml) {
        return xml.attribute("type").equals(Optional.of(SPICE))
                && xml.childAttribute("gl", "enable").equals(Optional.of("yes"));
    }

    private static int port(XmlElement xml, String name) {
        return xml.attribute(name)
                .filter(text -> text.matches("\\d{1,5}"))
                .map(Integer::parseInt)
                .filter(port -> port <= 0xffff)
                .orElse(0);
    }
}
