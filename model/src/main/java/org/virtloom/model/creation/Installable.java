package org.virtloom.model.creation;

import java.util.List;
import java.util.UUID;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** The content of a file from which a machine can be created. */
public sealed interface Installable permits Medium, Appliance, Installable.Definition {
    /** A machine's XML. */
    record Definition(String xml) implements Installable {
        /**
         * Returns the XML with this name. A different name makes it a different machine. If the original is on the same
         * host, the new machine gets its own files for UEFI variables and logs.
         */
        public String named(String name, UUID unique, List<String> machinesOfHost) {
            XmlElement domain = XmlParser.parseTrusted(xml);
            String own = domain.childText("name").orElse("");
            if (!name.equals(own)) {
                domain.removeChildren("uuid");
                domain.ensure("name").setText(name);
                if (machinesOfHost.contains(own)) {
                    UefiVariables.setFile(domain, "");
                    OwnFiles.renameLogs(domain, own, name, unique);
                }
            }
            return domain.toXml();
        }
    }
}
