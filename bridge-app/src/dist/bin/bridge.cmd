@echo off
rem Starts DM1 Bridge. It needs only Java 17 or later.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" "@%~dp0compiler.options" %JAVA_OPTS% -jar "%~dp0..\app\dm1-bridge.jar" %*
exit /b %ERRORLEVEL%
