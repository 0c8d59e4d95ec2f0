@echo off
rem Starts Singlet. JAVA_HOME chooses the Java; SINGLET_JAVA_OPTS adds options to it, such as -Xmx16g.
setlocal
if not exist "%~dp0singlet.exe" goto find
"%~dp0singlet.exe" %*
exit /b %errorlevel%

:find
set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
if exist "%java%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo error: Singlet needs Java 17 or newer; install it, or correct JAVA_HOME 1>&2
exit /b 1

:run
"%java%" "@%~dp0..\lib\java.options" %SINGLET_JAVA_OPTS% -cp "%~dp0..\lib\*" dev.singlet.cli.Main %*
exit /b %errorlevel%
