/*
 * Starts Singlet on Windows, with the Java in the folder "runtime".
 *
 * java.exe and cmd.exe pass names through the system's code page, which turns all other letters into question marks.
 * This program hands Java its arguments as UTF-16, and its manifest makes UTF-8 the code page for Java's own paths.
 *
 * As bin\singlet.exe it is the command. As Singlet.exe beside bin, or when it is started by a double click, it opens the page.
 */
#include <jni.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

enum { LONGEST_PATH = 32768, MOST_OPTIONS = 256, LONGEST_OPTION = 1024 };

typedef jint(JNICALL *CreateJavaVm)(JavaVM **vm, void **env, void *arguments);

/* Has the C library expand *.NEF, as a shell does elsewhere. */
int _dowildcard = -1;

static JavaVMOption options[MOST_OPTIONS];
static int option_count;
static UINT input_page, output_page;

static bool has_window_to_itself(void) {
    DWORD processes[2];
    return GetConsoleProcessList(processes, 2) == 1;
}

static bool double_clicked;

/* Java calls this from System.exit. */
static void JNICALL finish(jint exit_code) {
    if (exit_code == 1 && double_clicked && has_window_to_itself()) {
        fputs("Press Enter to close this window.\n", stderr);
        getchar();
    }
    SetConsoleCP(input_page);
    SetConsoleOutputCP(output_page);
}

static _Noreturn void fail(const char *cause) {
    fprintf(stderr, "error: %s; unpack the whole archive, and start Singlet from there\n", cause);
    finish(1);
    exit(1);
}

static void *allocated(size_t bytes) {
    void *memory = calloc(bytes, 1);
    if (!memory) fail("there is no memory left");
    return memory;
}

static wchar_t *joined(const wchar_t *first, const wchar_t *second) {
    wchar_t *both = allocated((wcslen(first) + wcslen(second) + 1) * sizeof *both);
    return wcscat(wcscpy(both, first), second);
}

static void add_option(const wchar_t *option, void *extra) {
    if (option_count == MOST_OPTIONS) fail("there are too many options for Java");
    int bytes = WideCharToMultiByte(CP_ACP, 0, option, -1, NULL, 0, NULL, NULL);
    char *narrow = allocated(bytes);
    WideCharToMultiByte(CP_ACP, 0, option, -1, narrow, bytes, NULL, NULL);
    options[option_count++] = (JavaVMOption){narrow, extra};
}

/* Splits a text at its spaces, but not at those within quotes. */
static void add_options(const wchar_t *text) {
    int count = 0;
    wchar_t **words = CommandLineToArgvW(joined(L"java ", text), &count);
    for (int i = 1; i < count; i++) add_option(words[i], NULL);
}

static void add_options_from(const wchar_t *path) {
    FILE *file = _wfopen(path, L"r");
    if (!file) fail("lib\\java.options is missing");
    wchar_t line[LONGEST_OPTION];
    while (fgetws(line, LONGEST_OPTION, file)) {
        line[wcscspn(line, L"#\r\n")] = 0;
        add_options(line);
    }
    fclose(file);
}

/* FNV-1a */
static UINT32 mixed(UINT32 sum, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) sum = (sum ^ ((const BYTE *)bytes)[i]) * 16777619u;
    return sum;
}

/* Returns a checksum of the jars' places, sizes and dates. */
static UINT32 add_class_path(const wchar_t *lib) {
    UINT32 sum = 2166136261u;
    const wchar_t *option = L"-Djava.class.path=";
    const wchar_t *separator = L"";
    WIN32_FIND_DATAW jar;
    HANDLE search = FindFirstFileW(joined(lib, L"*.jar"), &jar);
    if (search == INVALID_HANDLE_VALUE) fail("the folder lib is empty");
    do {
        option = joined(joined(option, separator), joined(lib, jar.cFileName));
        separator = L";";
        sum = mixed(sum, &jar.nFileSizeLow, sizeof jar.nFileSizeLow);
        sum = mixed(sum, &jar.ftLastWriteTime, sizeof jar.ftLastWriteTime);
        sum = mixed(sum, &jar.ftCreationTime, sizeof jar.ftCreationTime);
    } while (FindNextFileW(search, &jar));
    FindClose(search);
    add_option(option, NULL);
    return mixed(sum, option, wcslen(option) * sizeof *option);
}

/* An archive of classes fits one set of jars. Singlet makes it if it is missing. */
static void add_class_archive(const wchar_t *home, UINT32 jars) {
    const wchar_t *caches = _wgetenv(L"XDG_CACHE_HOME");
    if (!caches) caches = _wgetenv(L"LOCALAPPDATA");
    if (!caches) return;
    wchar_t number[sizeof "4294967295"];
    const wchar_t *file = joined(joined(caches, L"\\singlet\\classes-"), joined(_ultow(jars, number, 10), L".jsa"));
    add_option(joined(L"-Dsinglet.classes=", file), NULL);
    add_option(joined(L"-Dsinglet.launcher=", joined(home, L"\\bin\\singlet.exe")), NULL);
    /* One that is cut short would crash Java. */
    WIN32_FILE_ATTRIBUTE_DATA found;
    if (!GetFileAttributesExW(file, GetFileExInfoStandard, &found)) return;
    const wchar_t *seal = joined(joined(file, L"."), _ultow(found.nFileSizeLow, number, 10));
    if (GetFileAttributesW(seal) != INVALID_FILE_ATTRIBUTES) add_option(joined(L"-XX:SharedArchiveFile=", file), NULL);
}

static void drop_last_name(wchar_t *path) {
    wchar_t *slash = wcsrchr(path, L'\\');
    if (slash) *slash = 0;
}

static JNIEnv *start_java(const wchar_t *home) {
    DWORD mode;
    add_options_from(joined(home, L"\\lib\\java.options"));
    add_class_archive(home, add_class_path(joined(home, L"\\lib\\")));
    add_option(joined(L"-Dsinglet.libraw=", joined(home, L"\\libraw")), NULL);
    add_option(GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) ? L"-Dsinglet.terminal=true" : L"-Dsinglet.terminal=false", NULL);
    add_option(L"-Dfile.encoding=UTF-8", NULL);
    add_option(L"exit", (void *)finish);
    const wchar_t *more = _wgetenv(L"SINGLET_JAVA_OPTS");
    if (more) add_options(more);

    SetDllDirectoryW(joined(home, L"\\runtime\\bin"));
    HMODULE library = LoadLibraryW(joined(home, L"\\runtime\\bin\\server\\jvm.dll"));
    if (!library) fail("the Java in the folder runtime cannot be loaded");
    CreateJavaVm create = (CreateJavaVm)(void *)GetProcAddress(library, "JNI_CreateJavaVM");
    JavaVMInitArgs arguments = {JNI_VERSION_10, option_count, options, JNI_FALSE};
    JavaVM *vm;
    JNIEnv *env;
    if (!create || create(&vm, (void **)&env, &arguments) != JNI_OK) fail("Java does not start, if SINGLET_JAVA_OPTS is not to blame");
    return env;
}

int wmain(int argc, wchar_t **argv) {
    static const wchar_t *const OPEN_THE_PAGE[] = {L"view", L"--exit-when-closed"};
    static wchar_t home[LONGEST_PATH];

    input_page = GetConsoleCP();
    output_page = GetConsoleOutputCP();
    SetConsoleCP(CP_UTF8);
    SetConsoleOutputCP(CP_UTF8);

    GetModuleFileNameW(NULL, home, LONGEST_PATH);
    drop_last_name(home);
    const wchar_t *folder = wcsrchr(home, L'\\');
    bool is_command = folder && _wcsicmp(folder, L"\\bin") == 0 && GetFileAttributesW(joined(home, L"\\lib")) == INVALID_FILE_ATTRIBUTES;
    if (is_command) drop_last_name(home);
    double_clicked = !is_command || (argc == 1 && has_window_to_itself());

    JNIEnv *env = start_java(home);
    jclass main_class = (*env)->FindClass(env, "dev/singlet/cli/Main");
    if (!main_class) fail("the program is missing from the folder lib");
    int added = double_clicked ? (int)ARRAYSIZE(OPEN_THE_PAGE) : 0;
    jobjectArray words = (*env)->NewObjectArray(env, added + argc - 1, (*env)->FindClass(env, "java/lang/String"), NULL);
    for (int i = 0; i < added + argc - 1; i++) {
        const wchar_t *word = i < added ? OPEN_THE_PAGE[i] : argv[i - added + 1];
        jstring text = (*env)->NewString(env, (const jchar *)word, (jsize)wcslen(word));
        (*env)->SetObjectArrayElement(env, words, i, text);
        (*env)->DeleteLocalRef(env, text);
    }
    (*env)->CallStaticVoidMethod(env, main_class, (*env)->GetStaticMethodID(env, main_class, "main", "([Ljava/lang/String;)V"), words);

    /* Main ends in System.exit, unless it throws. */
    (*env)->ExceptionDescribe(env);
    finish(1);
    return 1;
}
