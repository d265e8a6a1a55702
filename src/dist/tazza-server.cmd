@echo off
rem Runs the server with the arguments of redis-server. UNTESTED: Tazza has been run on Linux only.
setlocal
set "ROOT=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" "@%ROOT%\config\jvm.options" "-Dtazza.native.dir=%ROOT%\lib\native" %TAZZA_JAVA_OPTS% -jar "%ROOT%\lib\tazza.jar" %*
exit /b %ERRORLEVEL%
