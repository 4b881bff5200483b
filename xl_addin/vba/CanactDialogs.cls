' Asking and telling, in the language of Excel's menus.
Option Explicit

Private Const LONGEST_MESSAGE As Long = 900 ' MsgBox cuts its text at about 1,000 characters

Public Function Say(ByVal english As String, ByVal french As String) As String
    If Native.IsFrench() Then Say = french Else Say = english
End Function

Public Sub Tell(ByVal message As String)
    Dim sheet As Object, entry As Variant, r As Long
    If Len(message) <= LONGEST_MESSAGE Then
        MsgBox message, vbInformation, "canact"
        Exit Sub
    End If
    Set sheet = Application.Workbooks.Add.Worksheets(1)
    For Each entry In Split(message, vbLf)
        r = r + 1
        sheet.Cells(r, 1).Value = "'" & entry ' as text, whatever it starts with
    Next entry
End Sub

' The file chosen, or "" if the user cancels.
Public Function AskPolicyFile() As String
    Dim answer As Variant
    answer = Application.GetOpenFilename( _
        Say("Policy files", "Fichiers de polices") & ",*.csv;*.tsv;*.txt;*.xlsx;*.xls;*.parquet")
    If VarType(answer) = vbString Then AskPolicyFile = answer
End Function

' A file that may be written, or "". Excel's own dialog does not ask before replacing.
Public Function AskOutput(ByVal suggestion As String, ByVal extension As String) As String
    Dim answer As Variant
    answer = Application.GetSaveAsFilename(suggestion & extension, "Excel,*" & extension)
    If VarType(answer) <> vbString Then Exit Function
    If LCase$(Left$(answer, 4)) = "http" Then
        Tell Say("That is a web address. Choose a folder on this computer.", _
                 "C'est une adresse Web. Choisissez un dossier de cet ordinateur.")
        Exit Function
    End If
    If Native.FileExists(answer) Then
        If MsgBox(Say("Replace ", "Remplacer ") & answer & "?", _
                  vbYesNo + vbDefaultButton2 + vbQuestion, "canact") <> vbYes Then Exit Function
    End If
    AskOutput = answer
End Function

' The text typed, or False if the user cancels.
Public Function AskText(ByVal question As String, ByVal suggestion As String) As Variant
    Const TEXT_ANSWER As Long = 2
    AskText = Application.InputBox(Prompt:=question, Title:="canact", Default:=suggestion, Type:=TEXT_ANSWER)
End Function
