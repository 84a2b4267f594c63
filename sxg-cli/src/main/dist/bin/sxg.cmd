@echo off
rem Runs the installed sxg on Windows.
setlocal
set "SXG_JAVA=java.exe"
if defined JAVA_HOME set "SXG_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if exist "%SXG_JAVA%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo sxg: java was not found; install Java 17 or later, or point JAVA_HOME at it 1>&2
exit /b 2

:run
"%SXG_JAVA%" -Xlog:disable -XX:-UsePerfData %JAVA_OPTS% %SXG_JAVA_OPTS% -jar "%~dp0..\lib\sxg.jar" %*
exit /b %ERRORLEVEL%
