/* What Wine lacks for the tests. It is built as conpty.dll, bcryptprimitives.dll and with-console.exe. */

#include <windows.h>

#define EXPORT __declspec(dllexport)
#define IN_KERNEL(name) GetProcAddress(GetModuleHandleA("kernel32"), name)

BOOLEAN NTAPI SystemFunction036(void *buffer, ULONG length);

/* Rust's source of random bytes, which Wine 8 does not have. */
EXPORT BOOL ProcessPrng(void *buffer, SIZE_T length) { return SystemFunction036(buffer, length); }

/* Wine's console host exits if it is asked to inherit the cursor. */
EXPORT HRESULT CreatePseudoConsole(COORD size, HANDLE input, HANDLE output, DWORD flags, void **console) {
    return IN_KERNEL("CreatePseudoConsole")(size, input, output, 0, console);
}

EXPORT HRESULT ResizePseudoConsole(void *console, COORD size) {
    return IN_KERNEL("ResizePseudoConsole")(console, size);
}

EXPORT void ClosePseudoConsole(void *console) { IN_KERNEL("ClosePseudoConsole")(console); }

/* Wine gives a pseudoconsole's first program no standard handles. This runs its arguments with them. */
int main(void) {
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    DWORD both = GENERIC_READ | GENERIC_WRITE, shared = FILE_SHARE_READ | FILE_SHARE_WRITE, status = 1;
    STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
    PROCESS_INFORMATION child;
    startup.hStdInput = CreateFileA("CONIN$", both, shared, &inherited, OPEN_EXISTING, 0, NULL);
    startup.hStdOutput = CreateFileA("CONOUT$", both, shared, &inherited, OPEN_EXISTING, 0, NULL);
    startup.hStdError = startup.hStdOutput;
    if (CreateProcessW(NULL, wcschr(GetCommandLineW(), ' ') + 1, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) {
        WaitForSingleObject(child.hProcess, INFINITE);
        GetExitCodeProcess(child.hProcess, &status);
    }
    return status;
}
