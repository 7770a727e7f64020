/** The flags of libvirt's calls. The calls themselves are generated into this package. */
package org.virtloom.connection.calls;
