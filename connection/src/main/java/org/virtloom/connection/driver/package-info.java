/** The seam between libvirt and everything else, with its failures, futures and time. */
package org.virtloom.connection.driver;
