package org.virtloom.connection.simulator.core;

import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Refuses calls with the error codes that a real daemon uses. */
public final class Rules {
    private Rules() {}

    /** For a call that the object's state does not allow. */
    public static void require(boolean allowed, String otherwise) {
        require(allowed, ErrorCode.OPERATION_INVALID, otherwise);
    }

    public static void require(boolean allowed, ErrorCode code, String otherwise) {
        if (!allowed) {
            throw new LibvirtException(code, otherwise);
        }
    }

    public static XmlElement parse(String xml, String root) {
        try {
            XmlElement element = XmlParser.parse(xml);
            require(
                    element.name().equals(root),
                    ErrorCode.XML_ERROR,
                    "expected <" + root + ">, not <" + element.name() + ">");
            return element;
        } catch (InputException e) {
            throw new LibvirtException(ErrorCode.XML_DETAIL, String.valueOf(e.getMessage()));
        }
    }
}
