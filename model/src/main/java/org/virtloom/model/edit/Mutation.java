package org.virtloom.model.edit;

import java.util.function.Consumer;
import org.virtloom.model.boot.BootOrder;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceNeeds;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;

/** An in-place change to a domain's XML. It does nothing to a document that lacks the device. */
public interface Mutation {
    void apply(XmlElement domain) throws InputException;

    static Mutation addDevice(XmlElement device) {
        return domain ->
                DeviceNeeds.follow(domain, () -> domain.ensure("devices").addCopy(device));
    }

    static Mutation removeDevice(String key) {
        return domain -> DeviceNeeds.follow(
                domain, () -> Device.find(domain, key).ifPresent(device -> device.removeFrom(domain)));
    }

    static Mutation onDevice(String key, Consumer<XmlElement> change) {
        return domain -> DeviceNeeds.follow(
                domain, () -> Device.find(domain, key).map(Device::xml).ifPresent(change));
    }

    /** Gives a disk the name that its new bus needs. The machine goes on booting from the same device. */
    static Mutation renameDisk(String key, String target) {
        return domain -> Device.find(domain, key).ifPresent(disk -> {
            // The older boot order means "the first disk", which a rename could change: libvirt sorts disks by bus and
            // name.
            if (BackingChain.diskElements(domain).size() > 1
                    && domain.child("os", "boot").isPresent()) {
                BootOrder.write(domain, BootOrder.read(domain));
            }
            disk.xml().ensure("target").setAttribute("dev", target);
        });
    }
}
