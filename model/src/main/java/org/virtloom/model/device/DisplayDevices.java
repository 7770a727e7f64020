package org.virtloom.model.device;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * Manages the devices that belong to a display. libvirt rejects SPICE devices without a SPICE display, and SPICE loses
 * many features without them.
 */
public final class DisplayDevices {
    private static final String AGENT_PORT = "com.redhat.spice.0";
    private static final String VNC_AGENT = "qemu-vdagent";
    private static final String SPICE = "spice";
    private static final String VNC = "vnc";
    private static final int USB_CHANNELS = 2;

    private DisplayDevices() {}

    /** Makes a change. If it adds or removes a SPICE display, the SPICE devices are added or removed too. */
    public static void follow(XmlElement domain, Runnable change) {
        boolean hadSpice = hasSpice(domain);
        change.run();
        if (hadSpice && !hasSpice(domain)) {
            removeSpiceDevices(domain);
        } else if (!hadSpice && hasSpice(domain)) {
            addSpiceDevices(domain);
        }
    }

    public static boolean hasSpice(XmlElement domain) {
        return hasDisplay(domain, SPICE);
    }

    /** Whether a device works only beside a SPICE display. */
    public static boolean needsSpice(Device device) {
        return Set.of("spicevmc", "spiceport").contains(device.get("@type"));
    }

    /** Whether the guest's agent can reach a display of this type. */
    public static boolean hasAgentChannel(XmlElement domain, String displayType) {
        return agentChannel(domain)
                .filter(channel -> channel.get("@type").equals(agentBackend(displayType)))
                .isPresent();
    }

    /** The guest has only one port for its agent, so a channel for the other display type is replaced. */
    public static void addAgentChannel(XmlElement domain, String displayType) {
        if (!hasAgentChannel(domain, displayType)) {
            agentChannel(domain).ifPresent(other -> other.xml().remove());
            XmlElement channel = add(
                    domain,
                    "<channel type='%s'><target type='virtio' name='%s'/></channel>"
                            .formatted(agentBackend(displayType), AGENT_PORT));
            if (displayType.equals(VNC)) {
                new XmlPath("source/clipboard/@copypaste").set(channel, "yes");
            }
        }
    }

    /** The keymap that a display applies to keys; empty if it passes them on unchanged. */
    public static String keymap(XmlElement domain, String displayType) {
        return new XmlPath("devices/graphics[type=" + displayType + "]/@keymap").get(domain);
    }

    public static void removeKeymaps(XmlElement domain) {
        named(domain, "graphics").forEach(display -> display.xml().removeAttribute("keymap"));
    }

    /** Adds the agent's channel, a sound card that plays through SPICE, and channels for USB devices. */
    public static void addSpiceDevices(XmlElement domain) {
        if (!hasDisplay(domain, VNC) || agentChannel(domain).isEmpty()) {
            addAgentChannel(domain, SPICE);
        }
        addSoundAndUsb(domain);
    }

    private static void addSoundAndUsb(XmlElement domain) {
        // These machines have neither sound cards nor USB.
        if (new XmlPath("os/type/@arch").get(domain).startsWith("s390")) {
            return;
        }
        if (named(domain, "sound").findAny().isEmpty()) {
            add(domain, DeviceKind.SOUND.template());
        }
        replaceAudio(domain, "none", SPICE);
        if (named(domain, "redirdev").noneMatch(DisplayDevices::needsSpice)) {
            addUsbChannels(domain);
        }
    }

    // libvirt adds a hub when ports run out, but only while one is left for the hub itself.
    private static void addUsbChannels(XmlElement domain) {
        int free = UsbPorts.free(domain);
        if (free > 0 && free <= USB_CHANNELS) {
            add(domain, "<hub type='usb'/>");
        }
        for (int count = 0; free > 0 && count < USB_CHANNELS; count++) {
            add(domain, "<redirdev bus='usb' type='spicevmc'/>");
        }
    }

    public static boolean lacksSpiceDevices(XmlElement domain) {
        XmlElement complete = domain.copy();
        addSoundAndUsb(complete);
        return !complete.toTidyXml().equals(domain.toTidyXml());
    }

    private static void removeSpiceDevices(XmlElement domain) {
        Device.allOf(domain).stream()
                .filter(DisplayDevices::needsSpice)
                .forEach(device -> device.xml().remove());
        replaceAudio(domain, SPICE, "none");
        if (named(domain, "redirdev").findAny().isEmpty()) {
            domain.ensure("devices").removeChildren("redirfilter");
        }
        // 3D acceleration needs a display with OpenGL.
        if (named(domain, "graphics")
                .noneMatch(display -> display.get("@type").equals("egl-headless")
                        || display.get("gl/@enable").equals("yes"))) {
            named(domain, "video").forEach(video -> new XmlPath("model/acceleration/@accel3d").set(video.xml(), ""));
        }
    }

    // Sound cards refer to a backend by its id, so only the type is changed.
    private static void replaceAudio(XmlElement domain, String from, String to) {
        named(domain, "audio")
                .filter(audio -> audio.get("@type").equals(from))
                .forEach(audio -> audio.xml().setAttribute("type", to));
    }

    private static String agentBackend(String displayType) {
        return displayType.equals(VNC) ? VNC_AGENT : "spicevmc";
    }

    // libvirt gives SPICE's channel this name when it has none.
    private static Optional<Device> agentChannel(XmlElement domain) {
        return named(domain, "channel")
                .filter(channel -> channel.get("target/@name").equals(AGENT_PORT)
                        || (channel.get("target/@name").isEmpty()
                                && channel.get("@type").equals("spicevmc")))
                .findFirst();
    }

    public static boolean hasDisplay(XmlElement domain, String type) {
        return named(domain, "graphics")
                .anyMatch(display -> display.get("@type").equals(type));
    }

    private static Stream<Device> named(XmlElement domain, String element) {
        return Device.allOf(domain).stream()
                .filter(device -> device.xml().name().equals(element));
    }

    private static XmlElement add(XmlElement domain, String xml) {
        return domain.ensure("devices").addCopy(XmlParser.parseTrusted(xml));
    }
}
