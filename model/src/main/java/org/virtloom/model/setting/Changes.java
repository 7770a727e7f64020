package org.virtloom.model.setting;

import java.util.Map;
import org.virtloom.model.xml.XmlElement;

/** The values that a user changed in a form, in the form's order. Writing them touches nothing else. */
public record Changes(Map<Setting, String> values) {
    public void writeTo(XmlElement owner) {
        values.forEach((setting, value) -> setting.write(owner, value));
    }
}
