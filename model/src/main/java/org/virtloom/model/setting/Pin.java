package org.virtloom.model.setting;

import java.util.List;
import org.virtloom.model.cpu.PinTarget;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** The host CPUs that one of a domain's threads may run on. */
public record Pin(PinTarget target) implements Setting {
    public static List<Pin> of(XmlElement domain) {
        return PinTarget.of(domain).stream().map(Pin::new).toList();
    }

    @Override
    public String name() {
        return target.kind().name() + "_" + target.number();
    }

    @Override
    public Spec spec() {
        return Spec.of(ValueType.CPU_SET, target.path().path());
    }

    @Override
    public Text label() {
        return target.label();
    }
}
