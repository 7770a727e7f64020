/** libvirt's protocol over one connection or several. */
package org.virtloom.connection.rpc;
