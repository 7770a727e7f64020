package org.virtloom.model.edit;

import java.util.function.Consumer;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;

/** A change to a domain's XML, made in place. Where its device is missing from a document, it does nothing there. */
public interface Mutation {
    void apply(XmlElement domain) throws InputException;

    static Mutation addDevice(XmlElement device) {
        return domain ->
                DisplayDevices.follow(domain, () -> domain.ensure("devices").addCopy(device));
    }

    static Mutation removeDevice(String key) {
        return domain -> DisplayDevices.follow(
                domain, () -> Device.find(domain, key).ifPresent(device -> device.removeFrom(domain)));
    }

    static Mutation onDevice(String key, Consumer<XmlElement> change) {
        return domain -> DisplayDevices.follow(
                domain, () -> Device.find(domain, key).map(Device::xml).ifPresent(change));
    }
}
