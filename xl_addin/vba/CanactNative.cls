' All that touches Windows, kept thin because only real Excel can run it.
Option Explicit

#If Win64 Then
    Private Const BRIDGE_DLL As String = "xlwings64-@XLWINGS_VERSION@.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS_VERSION@.dll" _
        (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const BRIDGE_DLL As String = "xlwings32-@XLWINGS_VERSION@.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS_VERSION@.dll" _
        (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Public Function LoadBridge(ByVal folder As String) As Boolean
    Dim fileName As String
    fileName = folder & "\" & BRIDGE_DLL
    LoadBridge = (LoadLibraryW(StrPtr(fileName)) <> 0)
End Function

' xlwings's DLL keeps one process per command line, and starts it again if it has ended.
Public Function StartServer(ByVal commandLine As String) As Object
    Dim result As Variant
    If XLPyDLLActivateAuto(result, commandLine, 1) <> 0 Then
        Err.Raise vbObjectError + 1, "canact", CStr(result)
    End If
    Set StartServer = result
End Function

Public Function EnvironmentValue(ByVal variable As String) As String
    EnvironmentValue = Environ$(variable)
End Function

Public Function FileExists(ByVal fileName As String) As Boolean
    On Error Resume Next
    FileExists = ((GetAttr(fileName) And vbDirectory) = 0)
End Function

Public Function FileText(ByVal fileName As String) As String
    Dim handle As Integer, content As String
    handle = FreeFile
    Open fileName For Binary Access Read As #handle
    content = Space$(LOF(handle))
    Get #handle, , content
    Close #handle
    FileText = content
End Function

Public Sub DeleteFile(ByVal fileName As String)
    If FileExists(fileName) Then Kill fileName
End Sub

Public Function IsFrench() As Boolean
    Const USER_INTERFACE As Long = 2, LANGUAGE_BITS As Long = 1023, FRENCH As Long = 12
    Dim settings As Object
    Set settings = Application.LanguageSettings
    IsFrench = ((settings.LanguageID(USER_INTERFACE) And LANGUAGE_BITS) = FRENCH)
End Function
