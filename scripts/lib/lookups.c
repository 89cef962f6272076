/* Linked into the static binary, where it runs before main.
 *
 * A static glibc still loads the modules that /etc/nsswitch.conf names. They belong to the
 * machine's own glibc, and can crash the program. So it must use only the two that are built in. */

#include <features.h>

#ifdef __GLIBC__
#if !__GLIBC_PREREQ(2, 34)
#error "before glibc 2.34, `files` and `dns` are modules too"
#endif

#include <nss.h>

__attribute__((constructor)) static void use_built_in_lookups(void) {
    __nss_configure_lookup("hosts", "files dns");
    __nss_configure_lookup("passwd", "files");
}
#endif
