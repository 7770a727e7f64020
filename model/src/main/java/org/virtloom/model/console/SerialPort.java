package org.virtloom.model.console;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/**
 * A text console of a running domain.
 *
 * @param alias libvirt's name for it; empty for the first console of a hypervisor that gives no names
 * @param backend what the host connects it to
 */
public record SerialPort(String alias, Text label, String backend) {
    public static List<SerialPort> allOf(XmlElement domain) {
        List<SerialPort> ports = new ArrayList<>();
        for (String kind : List.of("serial", "console")) {
            List<XmlElement> devices =
                    domain.child("devices").map(all -> all.children(kind)).orElse(List.of());
            for (int index = 0; index < devices.size(); index++) {
                XmlElement device = devices.get(index);
                // libvirt lists the first serial port a second time, as a console.
                boolean repeated = kind.equals("console")
                        && !ports.isEmpty()
                        && device.childAttribute("target", "type")
                                .orElse("serial")
                                .equals("serial");
                if (!repeated) {
                    Text label = kind.equals("serial")
                            ? Text.of("console.port.serial", index + 1)
                            : Text.of("console.port.console", index + 1);
                    ports.add(new SerialPort(
                            device.childAttribute("alias", "name").orElse(""),
                            label,
                            device.attribute("type").orElse("pty")));
                }
            }
        }
        return ports;
    }

    /** libvirt can stream only a console that is connected to a pseudo-terminal. */
    public boolean canOpen() {
        return backend.equals("pty");
    }
}
